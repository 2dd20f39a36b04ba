package classfile

import "strings"

// Lambda is a lambda or a method reference that an invokedynamic instruction makes.
type Lambda struct {
	// Constant is the InvokeDynamic constant.
	Constant uint16
	// Implements is the interface's method, and Body the method that runs for it.
	Implements, Body Ref
	// Captured counts the values that the instruction takes, which Body gets before those of a call.
	Captured int
}

// Lambdas returns those of c.
func (c *Class) Lambdas() []Lambda {
	bootstraps := c.Bootstraps()
	if len(bootstraps) == 0 {
		return nil
	}
	handle := func(index uint16) Ref { return c.Pool.Ref(c.Pool.At(index).B) }
	var lambdas []Lambda
	for i, k := range c.Pool {
		if k.Tag != TagInvokeDynamic || int(k.A) >= len(bootstraps) {
			continue
		}
		// The factory's arguments start with the descriptor of the interface's method, and the body.
		b := bootstraps[k.A]
		if len(b) < 3 || !strings.HasSuffix(handle(b[0]).Owner, "/LambdaMetafactory") {
			continue
		}
		name, site := c.Pool.NameAndType(k.B)
		lambdas = append(lambdas, Lambda{
			Constant: uint16(i), Body: handle(b[2]), Captured: len(Parameters(site)),
			Implements: Ref{Owner: ClassOf(Result(site)), Name: name, Descriptor: c.Pool.Utf8(c.Pool.At(b[1]).A)},
		})
	}
	return lambdas
}
