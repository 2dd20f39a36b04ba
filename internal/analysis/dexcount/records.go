package dexcount

// recordClass is unknown to Android, so D8 gives records another superclass.
const recordClass = "java/lang/Record"

func recordTag() typeID { return named("com/android/tools/r8/RecordTag") }

// record adds the superclass of a record.
func (s *scanner) record() {
	s.define(recordTag())
	s.addMethod(recordTag(), "<init>", "()V")
	s.uses("java/lang/Object.<init>()V")
}

// recordMethods has what D8's code for each of a record's implicit methods uses.
var recordMethods = map[string]string{
	"equals":   "java/lang/Object.getClass()Ljava/lang/Class; java/util/Arrays.equals([Ljava/lang/Object;[Ljava/lang/Object;)Z",
	"hashCode": "java/lang/Object.getClass()Ljava/lang/Class; java/lang/Object.hashCode()I java/util/Arrays.hashCode([Ljava/lang/Object;)I",
	"toString": `java/lang/Class.getSimpleName()Ljava/lang/String; java/lang/String.length()I java/lang/String.split(Ljava/lang/String;)[Ljava/lang/String;
		java/lang/StringBuilder.<init>()V java/lang/StringBuilder.toString()Ljava/lang/String;
		java/lang/StringBuilder.append(Ljava/lang/Object;)Ljava/lang/StringBuilder; java/lang/StringBuilder.append(Ljava/lang/String;)Ljava/lang/StringBuilder;`,
}

// recordMethod adds the code of a record's implicit equals, hashCode or toString, which work on its boxed fields.
func (s *scanner) recordMethod(name string) {
	this := named(s.name)
	s.addMethod(this, "$record$getFieldsAsObjects", "()[Ljava/lang/Object;")
	for _, f := range s.Fields {
		s.convert(s.Pool.Utf8(f.Descriptor), objectType)
	}
	s.uses(recordMethods[name])
	if name == "equals" {
		s.addMethod(this, "$record$equals", "(Ljava/lang/Object;)Z")
		return
	}
	shared := s.synthetic(keyOf(recordClass).with(name))
	s.define(shared)
	s.add(methodKind, shared, 0)
}
