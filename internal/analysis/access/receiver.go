package access

import (
	"slices"

	"github.com/aarmerge/aarmerge/internal/analysis/code"
	"github.com/aarmerge/aarmerge/internal/analysis/hierarchy"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// OnOtherObjects lists the protected members of its superclasses that c may use on an object which is not of its own
// class. Being a subclass does not allow that; being in the package does. The list may be too long, as it goes by the
// class that an instruction names and not by the object's.
func OnOtherObjects(h *hierarchy.Hierarchy, c *classfile.Class) []Need {
	var needs []Need
	for _, method := range c.Methods {
		body, err := classfile.ParseCode(c.Attribute(method.Attributes, "Code"))
		if err != nil {
			continue // it has no code, or the stage that rewrites it says what is wrong
		}
		var made []string
		_ = classfile.Instructions(body.Bytecode, func(in classfile.Instruction) {
			switch in.Op {
			case classfile.OpNew:
				made = append(made, c.Pool.ClassName(in.Constant))
				return
			case classfile.OpInvokespecial: // but for a constructor after new, the object is this one
				if ref := c.Pool.Ref(in.Constant); ref.Name != "<init>" || !slices.Contains(made, ref.Owner) {
					return
				}
			case classfile.OpGetfield, classfile.OpPutfield, classfile.OpInvokevirtual:
			default:
				return
			}
			if need, ok := protectedNeed(h, c.Name(), c.Pool.Ref(in.Constant)); ok && !slices.Contains(needs, need) {
				needs = append(needs, need)
			}
		})
	}
	return needs
}

func protectedNeed(h *hierarchy.Hierarchy, class string, ref classfile.Ref) (Need, bool) {
	if ref.Owner == class {
		return Need{}, false
	}
	member, found := h.Resolve(ref)
	if !found || member.Access&classfile.AccProtected == 0 {
		return Need{}, false
	}
	owner := member.Owner.Name()
	isInherited := code.PackageOf(owner) == code.PackageOf(class) && h.IsSubtype(class, owner)
	return Need{From: class, To: owner, Member: ref.Name}, isInherited && !h.IsSubtype(ref.Owner, class)
}
