package elf

import (
	"debug/elf"
	"encoding/binary"
	"strings"
)

// Constant is up to four characters that an instruction has as a number. A compiler
// builds a short string from such numbers, and may then leave the string itself out.
type Constant struct {
	// At is the place of the instruction in the bytes that were searched.
	At   int
	Text string
}

// TextConstants returns the constants in the code among data, which starts at the given offset of the file.
// It knows the four ABIs of Android. It does not know where instructions start, so some results are chance.
func (h Header) TextConstants(data []byte, offset int64) []Constant {
	var d decoder
	for _, segment := range h.loaded {
		if segment.Flags&elf.PF_X == 0 {
			continue
		}
		start := int64(segment.Off&^3) - offset // ARM's instructions are aligned
		end := int64(segment.Off+segment.Filesz) - offset
		if start >= int64(len(data)) || end <= 0 {
			continue
		}
		d.start = int(max(0, start))
		d.code = data[d.start:min(end, int64(len(data)))]
		switch h.machine {
		case elf.EM_386, elf.EM_X86_64:
			d.x86()
		case elf.EM_AARCH64:
			d.a64()
		case elf.EM_ARM:
			d.a32()
			d.thumb()
		}
	}
	return d.found
}

type decoder struct {
	code  []byte
	start int
	found []Constant
}

var le = binary.LittleEndian

// add records a value that is two or more printable characters, with zeros after them.
func (d *decoder) add(at int, value uint32) {
	if value < 1<<8 || !isText(value) {
		return
	}
	text := strings.TrimRight(string(le.AppendUint32(nil, value)), "\x00")
	d.found = append(d.found, Constant{At: d.start + at, Text: text})
}

func isText(value uint32) bool {
	for ; value != 0; value >>= 8 {
		if c := byte(value); c < ' ' || c > '~' {
			return false
		}
	}
	return true
}

// addWord is add for a value that lies in the code.
func (d *decoder) addWord(at, place int) {
	if place+4 <= len(d.code) {
		d.add(at, le.Uint32(d.code[place:]))
	}
}

func (d *decoder) x86() {
	for at := 1; at+2 < len(d.code); at++ {
		switch op := d.code[at]; {
		case op&^7 == 0xb8: // MOV r, imm
			d.addWord(at, at+1)
			if d.code[at-1]&^1 == 0x48 { // with REX.W it has 64 bits
				d.addWord(at, at+5)
			}
		case op == 0xc7, op == 0x81: // MOV, CMP and others with r/m, imm32
			mod, rm := d.code[at+1]>>6, d.code[at+1]&7
			displacement := [...]int{0, 1, 4, 0}[mod]
			sib := 0
			if mod != 3 && rm == 4 {
				sib = 1
			}
			d.addWord(at, at+2+sib+displacement)
		}
	}
}

// a64 follows MOVZ and MOVK, which fill a register 16 bits at a time.
func (d *decoder) a64() {
	var registers [32]uint64
	for at := 0; at+4 <= len(d.code); at += 4 {
		in := le.Uint32(d.code[at:])
		if in&0x5f800000 != 0x52800000 {
			continue
		}
		register, shift := &registers[in&31], 16*(in>>21&3)
		if keeps := in&(1<<29) != 0; !keeps {
			*register = 0
		}
		*register = *register&^(0xffff<<shift) | uint64(in>>5&0xffff)<<shift
		d.add(at, uint32(*register>>(shift&32)))
	}
}

// registers32 follows MOVW and MOVT, which fill the low and then the high half of a register.
type registers32 [16]uint32

func (r *registers32) move(register, value uint32, isTop bool) uint32 {
	if isTop {
		value = r[register]&0xffff | value<<16
	}
	r[register] = value
	return value
}

func (d *decoder) a32() {
	var registers registers32
	for at := 0; at+4 <= len(d.code); at += 4 {
		switch in := le.Uint32(d.code[at:]); {
		case in&0xffb00000 == 0xe3000000: // MOVW, MOVT
			d.add(at, registers.move(in>>12&15, in>>4&0xf000|in&0xfff, in&(1<<22) != 0))
		case in&0xffff0000 == 0xe59f0000: // LDR from a literal pool
			d.addWord(at, at+8+int(in&0xfff))
		}
	}
}

func (d *decoder) thumb() {
	var registers registers32
	for at := 0; at+4 <= len(d.code); at += 2 {
		first, second := uint32(le.Uint16(d.code[at:])), uint32(le.Uint16(d.code[at+2:]))
		pc := (at + 4) &^ 3
		switch {
		case first&0xfb70 == 0xf240: // MOVW, MOVT
			value := first&15<<12 | first>>10&1<<11 | second>>12&7<<8 | second&0xff
			d.add(at, registers.move(second>>8&15, value, first&0x80 != 0))
		case first == 0xf8df: // LDR.W from a literal pool
			d.addWord(at, pc+int(second&0xfff))
		case first&0xf800 == 0x4800 && !isText(first|second<<16): // LDR, unless it is the letters H to O of a string
			d.addWord(at, pc+4*int(first&0xff))
		}
	}
}
