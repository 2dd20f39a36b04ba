package apijar

import (
	"slices"
	"strings"
	"sync"

	"github.com/aarmerge/aarmerge/internal/format/classfile"
	"github.com/aarmerge/aarmerge/internal/format/kotlinmeta"
)

// carried are the attributes that a stub keeps. Those marked false serve only
// code, and stay only in a class that has inline functions.
var carried = map[string]bool{
	"ConstantValue": true, "Signature": true, "Exceptions": true, "Deprecated": true, "Synthetic": true,
	"InnerClasses": true, "PermittedSubclasses": true, "Record": true, "MethodParameters": true, "SourceFile": true,
	"Code": true, "AnnotationDefault": true, classfile.VisibleAnnotations: true, classfile.InvisibleAnnotations: true,
	"RuntimeVisibleParameterAnnotations": true, "RuntimeInvisibleParameterAnnotations": true,
	"RuntimeVisibleTypeAnnotations": true, "RuntimeInvisibleTypeAnnotations": true,

	"SourceDebugExtension": false, "BootstrapMethods": false,
	"LineNumberTable": false, "LocalVariableTable": false, "LocalVariableTypeTable": false, "StackMapTable": false,
}

// emitter makes the stub of one class.
type emitter struct {
	*job
	from *class
	out  *classfile.Class
	// inlines says that some method keeps its code.
	inlines bool
	thrower func(classfile.Member) classfile.Code
}

var sparePools = sync.Pool{New: func() any { return new(classfile.Pool) }}

func (j *job) emit(c *class) ([]byte, error) {
	if c.local {
		return c.Entry.Bytes()
	}
	spare := sparePools.Get().(*classfile.Pool)
	e := emitter{job: j, from: c, out: c.CloneInto(*spare)}
	defer func() {
		*spare = e.out.Pool
		sparePools.Put(spare)
	}()
	e.inlines = slices.ContainsFunc(c.members, func(m member) bool { return m.kept && m.inline })
	var err error
	e.out.Fields, err = e.members(e.out.Fields, c.members[:len(c.Fields)])
	if err != nil {
		return nil, err
	}
	e.out.Methods, err = e.members(e.out.Methods, c.members[len(c.Fields):])
	if err != nil {
		return nil, err
	}
	if err := e.header(); err != nil {
		return nil, err
	}
	if err := e.out.Compact(); err != nil {
		return nil, err
	}
	return e.out.Bytes()
}

// header edits what describes the class as a whole.
func (e *emitter) header() error {
	c, out := e.from, e.out
	if c.hiddenBy != nil { // it is here for another class's sake, and must not be named
		out.Access &^= classfile.AccPublic
	}
	var nested []classfile.InnerClass
	for _, in := range out.InnerClasses() {
		inner := e.byName[out.Pool.ClassName(in.Inner)]
		if inner != nil && inner.hiddenBy != nil && !inner.local {
			in.Access &^= accVisible
		}
		if inner != nil && inner.included || inner == nil && in.Outer != 0 && e.byName[out.Pool.ClassName(in.Outer)] == nil {
			nested = append(nested, in)
		}
	}
	out.SetInnerClasses(nested)
	out.PruneClasses("PermittedSubclasses", e.leftOut)

	if c.kotlin != nil {
		if c.hiddenBy != nil {
			c.kotlin.SetVisibility(kotlinmeta.Internal)
		}
		c.kotlin.Forget(c.name, e.leftOut)
		if err := c.kotlin.Write(out); err != nil {
			return err
		}
	}
	return e.attributes(&out.Attributes)
}

func (e *emitter) members(all []classfile.Member, fates []member) ([]classfile.Member, error) {
	kept := all[:0]
	for i, m := range all {
		if !fates[i].kept {
			continue
		}
		if err := e.attributes(&m.Attributes); err != nil {
			return nil, err
		}
		if data := e.out.Attribute(m.Attributes, "Code"); data != nil {
			body, err := classfile.ParseCode(data)
			if err != nil {
				return nil, err
			}
			if fates[i].inline {
				body.Attributes = e.known(body.Attributes)
			} else {
				body = e.stubBody(m, body)
			}
			e.out.SetAttribute(&m.Attributes, "Code", body.Bytes())
		}
		kept = append(kept, m)
	}
	return kept, nil
}

func (e *emitter) stubBody(m classfile.Member, old classfile.Code) classfile.Code {
	if e.thrower == nil {
		e.thrower = Thrower(e.out)
	}
	body := e.thrower(m)
	body.Attributes = parameterNames(e.out, old, body)
	return body
}

func (e *emitter) known(attrs []classfile.Attribute) []classfile.Attribute {
	return slices.DeleteFunc(attrs, func(a classfile.Attribute) bool {
		always, known := carried[e.out.Pool.Utf8(a.Name)]
		return !always && (!known || !e.inlines)
	})
}

// attributes reduces a class's or member's attributes. Annotations of hidden types go, since javac warns of them.
func (e *emitter) attributes(attrs *[]classfile.Attribute) error {
	*attrs = e.known(*attrs)
	anyGoes := false
	for descriptor := range e.out.AnnotationTypes(*attrs) {
		anyGoes = anyGoes || e.dropsAnnotation(descriptor)
	}
	if !anyGoes {
		return nil
	}
	for _, name := range [...]string{classfile.VisibleAnnotations, classfile.InvisibleAnnotations} {
		list, err := classfile.ParseAnnotations(e.out.Attribute(*attrs, name))
		if err != nil {
			return err
		}
		list = slices.DeleteFunc(list, func(a classfile.Annotation) bool { return e.dropsAnnotation(e.out.Pool.Utf8(a.Type)) })
		e.out.SetAttribute(attrs, name, classfile.AnnotationBytes(list))
	}
	return nil
}

func (e *emitter) dropsAnnotation(descriptor string) bool {
	class := classfile.ClassOf(descriptor)
	if strings.HasPrefix(class, "kotlin/") {
		return class == "kotlin/jvm/internal/SourceDebugExtension" && !e.inlines
	}
	return e.isHidden(class)
}
