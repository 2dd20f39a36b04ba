package dex

// recordClass is unknown to Android, so D8 gives records another superclass.
const recordClass = "java/lang/Record"

func recordTag() typeID { return named("com/android/tools/r8/RecordTag") }

// record adds the superclass of a record.
func (s *scanner) record() {
	s.define(recordTag())
	s.uses(`java/lang/Object.<init>()V com/android/tools/r8/RecordTag.<init>()V com/android/tools/r8/RecordTag.hashCode()I
		com/android/tools/r8/RecordTag.equals(Ljava/lang/Object;)Z com/android/tools/r8/RecordTag.toString()Ljava/lang/String;`)
}

// recordMethod adds the code of a record's own equals, hashCode or toString.
func (s *scanner) recordMethod(name string) {
	this := named(s.name)
	s.addMethod(this, "$record$getFieldsAsObjects", "()[Ljava/lang/Object;")
	for _, f := range s.Fields {
		s.convert(s.Pool.Utf8(f.Descriptor), objectType)
	}
	if name == "equals" {
		s.addMethod(this, "$record$equals", "(Ljava/lang/Object;)Z")
		return
	}
	helper := s.synthetic(keyOf(recordClass).with(name))
	s.define(helper)
	s.addMethod(helper, "m", "(Ljava/lang/Class;[Ljava/lang/Object;)I")
}
