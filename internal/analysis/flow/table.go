package flow

import (
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/internal/base/known"
	"github.com/aarmerge/aarmerge/internal/format/classfile"
)

// Kind is what a string is used as.
type Kind string

// The kinds of ends.
const (
	// Class is the name of a class that is loaded, or a descriptor. Member is the name of a field or a method
	// that reflection looks for, and Reflected the class in which it looks.
	Class     Kind = "class"
	Member    Kind = "member"
	Reflected Kind = "reflected class"
	// JavaResource is a path for a class loader, and Bundle the dotted name of a resource bundle.
	JavaResource Kind = "Java resource"
	Bundle       Kind = "resource bundle"
	Asset        Kind = "asset"
	// ResourceName is the name of an Android resource, or a URL with one, and Attribute that of an attr in XML.
	ResourceName Kind = "resource's name"
	Attribute    Kind = "attribute"
	// Library is the name or the path of a native library.
	Library   Kind = "native library"
	Authority Kind = "authority"
	// AppPackage is no end, but the source of the name of the app or of another.
	AppPackage Kind = "app's package"
	// Serial is a type's name in stored or transmitted data.
	Serial Kind = "serial name"
	// Key names something outside the inputs, such as a system property, a preference or an intent's action.
	Key Kind = "key"
	// Comparison is a test against another string, or a search of a collection.
	Comparison Kind = "comparison"
	// File is a path on disk. Data is any other text that leaves the program, such as a URL or output.
	File Kind = "file"
	Data Kind = "data"
	// Message is text for people, in a log or an exception.
	Message Kind = "message"
	// Unread is a field that no input reads, or the result of a method that none calls.
	Unread Kind = "unread"
	// Unknown is code that is not at hand, or lies beyond the budget.
	Unknown Kind = "unknown"
)

// schemes are the starts by which a string shows its kind, wherever it goes.
var schemes = []struct {
	start string
	kind  Kind
}{
	{"file:///android_asset/", Asset}, {"asset:///", Asset}, {"assets://", Asset}, {"/android_asset/", Asset},
	{"classpath:", JavaResource},
	{"file:///android_res/", ResourceName}, {"android.resource://", ResourceName},
	{"content://", Authority},
	{"http://", Data}, {"https://", Data},
}

// SchemeOf returns the kind that the start of a string shows, and that start. Most strings have neither.
func SchemeOf(text string) (Kind, string) {
	for _, s := range schemes {
		if strings.HasPrefix(text, s.start) {
			return s.kind, s.start
		}
	}
	return "", ""
}

// move says where a call takes an operand on to.
type move uint8

const (
	// The zero move takes the operand nowhere.
	_ move = iota
	// The result is the operand, is made from it, is its pieces, is all operands joined, or is a format filled in.
	same
	alters
	splits
	joins
	formats
	// The result is a collection that holds the operand, or holds it or its elements.
	wraps
	spreads
	// The receiver comes to hold the operand, to hold its elements, or to stand for it.
	stores
	fills
	becomes
	// The result is an element or a key of the operand, or a collection of its keys, values or entries.
	takes
	takesKey
	listsKeys
	listsValues
	listsEntries
)

// row says what some methods do with an operand.
type row struct {
	// owners are classes, or packages with their final slash. Kotlin's match also where shading has moved them.
	// A row without owners is for methods that no input defines. Names may end in *.
	owners, names string
	// operand is the operand's position plus 1, with the receiver first, or else a constant below. 0 stands for all.
	operand int
	// descriptor is a part that the method's must have.
	descriptor string

	// about narrows kind.
	kind, about Kind
	move        move
	// gives is the kind of name that the result is.
	gives Kind
	// searches means that the receiver is searched for operand 1, and ofKeys that this or move is about a map's keys.
	searches, ofKeys bool
}

const (
	first, second, third, fourth = 1, 2, 3, 4

	firstString = -1
	anyString   = -2
	lastOperand = -3
)

func (r *row) slot() byte {
	if r.ofKeys {
		return mapKey
	}
	return anyElement
}

const (
	stringType    = "Ljava/lang/String;"
	builders      = "java/lang/StringBuilder java/lang/StringBuffer"
	stringTypes   = "java/lang/String java/lang/CharSequence kotlin/text/ android/text/TextUtils"
	intrinsics    = "kotlin/jvm/internal/Intrinsics"
	mapTypes      = "java/util/Map java/util/HashMap java/util/LinkedHashMap java/util/TreeMap java/util/Hashtable " + moreMaps
	moreMaps      = "java/util/WeakHashMap java/util/concurrent/ConcurrentMap java/util/concurrent/ConcurrentHashMap " + androidMaps
	androidMaps   = "android/util/ArrayMap android/util/LruCache"
	collections   = "java/util/ java/lang/Iterable java/lang/ThreadLocal java/lang/ref/ android/util/ kotlin/collections/"
	factories     = "asList of listOf setOf mutableListOf arrayListOf mutableSetOf hashSetOf singleton singletonList ofNullable"
	loggers       = "android/util/Log java/util/logging/ org/slf4j/ org/apache/commons/logging/ timber/log/"
	bundles       = "android/os/Bundle android/os/BaseBundle android/content/Intent"
	twoStrings    = "(" + stringType + stringType
	comparisons   = "equals* contentEquals compareTo* startsWith* endsWith* contains* indexOf* lastIndexOf* matches regionMatches"
	resourceCalls = "getResource getResources getResourceAsStream getSystemResource getSystemResources getSystemResourceAsStream"
)

// table says where strings end, and how the platform and Kotlin pass them on. The first row that fits counts.
// A call that has none is followed into its code, and is Unknown if that is not at hand.
var table = []row{
	// Classes and members.
	{owners: "java/lang/Class", names: "forName", operand: firstString, kind: Class, gives: Class},
	{names: "loadClass findClass findLoadedClass defineClass instantiate", operand: firstString, kind: Class, gives: Class},
	{owners: "java/lang/invoke/MethodType", names: "fromMethodDescriptorString", operand: first, kind: Class},
	{owners: "android/content/ComponentName", names: "<init>", operand: third, kind: Class, about: Component},
	{owners: "android/content/Intent", names: "setClassName", operand: third, kind: Class, about: Component},
	{names: "createPackageContext", operand: firstString, kind: Key, gives: OtherApp},
	{owners: "android/view/LayoutInflater", names: "createView", operand: anyString, kind: Unknown},
	{owners: "java/security/Provider java/security/Provider$Service", names: "put* setProperty <init>", kind: Unknown},
	{owners: "java/lang/Class", names: reflection, operand: first, kind: Reflected},
	{owners: "java/lang/Class", names: reflection, operand: firstString, kind: Member},
	{owners: "java/util/concurrent/atomic/", names: "newUpdater", operand: first, kind: Reflected},
	{owners: "java/util/concurrent/atomic/", names: "newUpdater", operand: firstString, kind: Member},
	{owners: handleLookup, names: handleCalls, operand: second, kind: Reflected},
	{owners: handleLookup, names: handleCalls, operand: firstString, kind: Member},
	{owners: "java/lang/Class java/lang/Package", names: "getName getCanonicalName getTypeName", move: same, gives: Class},
	{owners: "java/lang/Class", names: "getPackage getPackageName getSimpleName", move: alters, gives: Class},
	{owners: "java/lang/Class", names: "asSubclass", operand: first, move: same},
	{owners: "java/lang/Class", names: "desiredAssertionStatus", kind: Message},
	{owners: "java/lang/StackTraceElement", names: "getClassName", gives: Class},
	{names: "getClass", descriptor: "()", gives: Class},

	// Files, resources and providers.
	{names: resourceCalls, operand: firstString, kind: JavaResource},
	{names: "findResource findResources", operand: firstString, kind: JavaResource},
	{owners: "javax/annotation/processing/Filer", names: "getResource createResource", operand: fourth, kind: JavaResource},
	{owners: "java/util/ResourceBundle", names: "getBundle", operand: first, kind: Bundle},
	{owners: "android/content/res/AssetManager", names: "list", operand: second, kind: Asset, gives: Asset},
	{owners: "android/content/res/AssetManager", names: "open openFd", operand: second, kind: Asset},
	{names: "*Asset*", operand: firstString, kind: Asset},
	{owners: "android/graphics/", names: "<init>", descriptor: "AssetManager;", operand: firstString, kind: Asset},
	{names: "getIdentifier", descriptor: twoStrings + stringType + ")I", operand: second, kind: ResourceName},
	{names: "getResourceEntryName getResourceName", descriptor: "(I)", gives: ResourceName},
	{owners: parsers, names: attributeCalls, descriptor: twoStrings, operand: third, kind: Attribute},
	{owners: parsers, names: "getAttributeName", gives: Attribute},
	{names: "loadLibrary", operand: firstString, kind: Library},
	{owners: "java/lang/System java/lang/Runtime", names: "load mapLibraryName", operand: firstString, kind: Library},
	{names: authorityCalls, operand: firstString, kind: Authority},
	{names: "getAuthority", gives: Authority},
	{names: "getPackageName getOpPackageName", descriptor: "()", gives: AppPackage},

	// Strings.
	{owners: builders, names: "<init> append", move: joins},
	{owners: builders + " " + stringTypes, names: "toString intern trim* strip*", operand: first, move: same},
	{owners: builders + " " + stringTypes, names: "length isEmpty isBlank isNullOr* hashCode"},
	{owners: builders + " " + stringTypes, names: "charAt getBytes getChars toCharArray", kind: Unknown},
	{owners: builders + " " + stringTypes, names: comparisons, kind: Comparison},
	{owners: builders, names: "*", move: alters},
	{owners: stringTypes + " " + intrinsics, names: "concat stringPlus", move: joins},
	{owners: "java/lang/String java/text/MessageFormat", names: "format formatted", descriptor: "[" + object, move: formats},
	{owners: "java/lang/String", names: "valueOf", descriptor: object, move: same},
	{owners: "java/lang/String", names: "<init>", operand: second, move: becomes},
	{owners: stringTypes, names: "split* lines", operand: first, move: splits},
	{owners: stringTypes, names: "replace* removePrefix removeSuffix split* substringAfter* substringBefore*", operand: second, kind: Comparison},
	{owners: stringTypes, names: "replace* remove* sub* toLowerCase toUpperCase", move: alters},
	{owners: "java/lang/String", names: "join", move: joins},
	{owners: "java/lang/Integer java/lang/Long java/lang/Double java/lang/Boolean", names: "parse* valueOf", kind: Data},
	{owners: intrinsics + " java/util/Objects java/lang/Object", names: "areEqual equals", kind: Comparison},
	{owners: "java/util/Objects", names: "requireNonNull* toString", operand: first, move: same},
	{owners: "java/lang/Object", names: "toString", move: same},
	{owners: "java/util/Objects java/lang/Object", names: "hash hashCode isNull nonNull"},
	{owners: intrinsics, names: "check*", operand: first},
	{owners: intrinsics + " java/util/Objects", names: "check* throw* requireNonNull", kind: Message},

	// Names that the whole app or device shares.
	{owners: intents, names: actionCalls, descriptor: "(" + stringType, operand: second, kind: Key, about: Action},
	{owners: openHelper, names: "<init>", operand: firstString, kind: File, about: Database},
	{names: databaseCalls, operand: firstString, kind: File, about: Database},
	{names: "getSharedPreferences", operand: firstString, kind: Key, about: Preferences},

	// Keys, and the default that comes back if one has no value.
	{owners: settings, names: "getProperty getString", descriptor: twoStrings, operand: lastOperand, move: same},
	{owners: settings, names: "setProperty put*", descriptor: twoStrings, operand: lastOperand, kind: Unknown},
	{owners: settings, names: "*", operand: firstString, kind: Key},
	{owners: "java/lang/Boolean java/lang/Integer java/lang/Long", names: "getBoolean getInteger getLong", kind: Key},

	// Messages and data.
	{owners: loggers + " javax/annotation/processing/Messager", names: "*", kind: Message},
	{owners: "java/lang/Thread", names: "<init> setName", operand: anyString, kind: Message},
	{owners: "java/io/File", names: "createTempFile", operand: anyString, kind: Message},
	{owners: "java/io/File", names: "<init>", operand: first},
	{owners: "java/io/File", names: "<init>", kind: File, move: becomes},
	{owners: "java/io/File", names: "getPath getName toString", move: same},
	{owners: "java/io/File java/io/FileInputStream java/io/FileOutputStream java/io/FileReader java/io/FileWriter", names: "*", kind: File},
	{owners: "java/nio/file/Path", names: "toString", move: same},
	{owners: "java/nio/file/Paths java/nio/file/Path", names: pathCalls, kind: File, move: alters},
	{owners: "java/net/URI", names: "<init>", operand: first},
	{owners: "java/net/URI", names: "<init>", kind: Data, move: becomes},
	{owners: "java/net/URI", names: uriCalls, kind: Data, move: alters},
	{owners: "java/io/RandomAccessFile java/nio/file/", names: "*", kind: File},
	{names: "getDir openFileInput openFileOutput getExternalFilesDir", operand: firstString, kind: File},
	{owners: "java/io/StringReader java/io/StringWriter", names: "*", kind: Unknown},
	{owners: "java/io/", names: "writeUTF", kind: Unknown}, // as a generator of classes does
	{owners: "java/io/ java/net/ java/security/ javax/crypto/ org/json/ android/net/ android/database/", names: "*", kind: Data},

	// Maps and other collections.
	{owners: mapTypes, names: "put putIfAbsent", operand: second, move: stores, ofKeys: true},
	{owners: mapTypes, names: "put putIfAbsent", operand: third, move: stores},
	{owners: mapTypes, names: "getOrDefault", operand: third, move: same},
	{owners: mapTypes, names: "get getOrDefault remove put putIfAbsent", operand: first, move: takes, searches: true, ofKeys: true},
	{owners: mapTypes, names: "get getOrDefault remove containsKey", kind: Comparison, searches: true, ofKeys: true},
	{owners: mapTypes, names: "keySet keys", move: listsKeys},
	{owners: mapTypes, names: "values elements", move: listsValues},
	{owners: mapTypes, names: "entrySet", move: listsEntries},
	{owners: "java/util/Map$Entry", names: "getKey", move: takesKey},
	{owners: "kotlin/TuplesKt", names: "to", operand: first, move: wraps, ofKeys: true},
	{owners: "kotlin/TuplesKt", names: "to", move: wraps},
	{owners: "kotlin/Pair", names: "getFirst component1", move: takesKey},
	{owners: "kotlin/Pair", names: "getSecond component2", move: takes},
	{owners: "java/util/StringTokenizer java/util/Scanner java/util/regex/ java/util/stream/", names: "*", kind: Unknown},
	{owners: collections, names: factories, move: spreads},
	{owners: collections, names: "contains indexOf", kind: Comparison, searches: true},
	{owners: collections, names: "add addFirst addLast offer push set <init>", descriptor: object + ")", operand: lastOperand, move: stores},
	{owners: collections, names: "addAll putAll <init>", operand: second, move: fills},
	{owners: collections, names: "get getValue getFirst getLast first last next nextElement peek poll pop orElse", operand: first, move: takes},
	{owners: collections, names: views, operand: first, move: same},
	{owners: collections, names: "<init> add* offer push set putAll size isEmpty isPresent hasNext hasMoreElements clear", operand: first},
	{names: "clone", descriptor: "()", move: same},

	// All else of Android's takes a string for a name of its own, but a value in a Bundle or an Intent may come back.
	{owners: bundles + " android/os/Parcel android/os/Message android/os/Handler", names: "*", kind: Unknown},
	{owners: "android/", names: "*", operand: anyString, kind: Key},
}

const (
	reflection   = "getField getDeclaredField getFields getDeclaredFields getMethod getDeclaredMethod"
	handleLookup = "java/lang/invoke/MethodHandles$Lookup"
	handleCalls  = "findVirtual findStatic findSpecial findGetter findSetter findStaticGetter findStaticSetter " +
		"findVarHandle findStaticVarHandle"
	parsers        = "android/util/AttributeSet android/content/res/XmlResourceParser org/xmlpull/v1/XmlPullParser"
	attributeCalls = "getAttributeValue getAttributeResourceValue getAttributeIntValue getAttributeBooleanValue " +
		"getAttributeFloatValue getAttributeUnsignedIntValue getAttributeListValue"
	authorityCalls = "getUriForFile authority encodedAuthority addURI resolveContentProvider " +
		"acquireContentProviderClient acquireUnstableContentProviderClient"
	settings = "java/lang/System java/util/Properties android/content/SharedPreferences " +
		"android/content/SharedPreferences$Editor " + bundles
	intents       = "android/content/Intent android/content/IntentFilter"
	actionCalls   = "<init> setAction addAction hasAction"
	openHelper    = "android/database/sqlite/SQLiteOpenHelper"
	databaseCalls = "getDatabasePath openOrCreateDatabase databaseBuilder"
	pathCalls     = "get of resolve* normalize getFileName toFile"
	uriCalls      = "create resolve normalize getPath getRawPath getSchemeSpecificPart toString"
	views         = "iterator listIterator toArray copyOf clone unmodifiable* synchronized* toList toSet toMutableList"
)

// The rows for what no list of names can say.
var (
	serialRow  = row{kind: Serial, gives: Serial}
	messageRow = row{kind: Message}
)

// rowsOf returns the rows for a method, in order.
func (a *Analysis) rowsOf(ref classfile.Ref) []*row {
	rows, _ := a.rows.Get(ref, func() ([]*row, error) {
		if IsSerial(ref) {
			return []*row{&serialRow}, nil
		}
		_, isDefined := a.index().Resolve(ref)
		isException := ref.Name == constructor && !isDefined && isThrowable(ref.Owner)
		if isException || makesLogger(ref) {
			return []*row{&messageRow}, nil
		}
		for name, c := range a.index().Ancestors(ref.Owner) {
			if c == nil && !isDefined && name != "java/lang/Object" {
				ref.Owner = name // the method is inherited from outside
				break
			}
		}
		var rows []*row
		for i := range table {
			r := &table[i]
			isForOutside := r.owners == "" || r.owners == "android/"
			if (!isForOutside || !isDefined) && r.isFor(ref) {
				rows = append(rows, r)
			}
		}
		return rows, nil
	})
	return rows
}

func (r *row) isFor(ref classfile.Ref) bool {
	if !strings.Contains(r.names, ref.Name) && !strings.Contains(r.names, "*") {
		return false // as for most rows, which this finds quickly
	}
	owned := r.owners == ""
	for owner := range strings.FieldsSeq(r.owners) {
		owned = owned || owns(owner, ref.Owner)
	}
	if !owned || !strings.Contains(ref.Descriptor, r.descriptor) {
		return false
	}
	for name := range strings.FieldsSeq(r.names) {
		if Matches(strings.ReplaceAll(name, "*", Hole), ref.Name) {
			return true
		}
	}
	return false
}

func owns(owner, class string) bool {
	if strings.HasPrefix(owner, "kotlin/") {
		class = class[max(0, strings.Index(class, owner)):]
	}
	return class == owner || (strings.HasSuffix(owner, "/") && strings.HasPrefix(class, owner))
}

// rowOf returns the row for an operand of a call, or nil.
func (a *Analysis) rowOf(n *node, operand int) *row {
	if !n.IsCall() || n.Op == classfile.OpInvokedynamic {
		return nil
	}
	rows := a.rowsOf(n.ref())
	if len(rows) == 0 {
		return nil
	}
	var room [8]string
	types, _ := n.AppendOperands(room[:0], n.pool())
	if operand >= len(types) {
		return nil
	}
	for _, r := range rows {
		fits := r.operand == 0 || r.operand == operand+1
		switch r.operand {
		case firstString:
			fits = operand == slices.Index(types, stringType)
		case anyString:
			fits = types[operand] == stringType || types[operand] == "Ljava/lang/CharSequence;"
		case lastOperand:
			fits = operand == len(types)-1
		}
		if fits {
			return r
		}
	}
	return nil
}

func (a *Analysis) inTable(call *node) bool {
	return call.Op != classfile.OpInvokedynamic && len(a.rowsOf(call.ref())) > 0
}

// callsOf returns the calls that have a row which is wanted, among those whose names the row spells out.
func (a *Analysis) callsOf(wanted func(*row) bool) []*node {
	var members []classfile.Ref
	for i := range table {
		if wanted(&table[i]) {
			members = append(members, table[i].members()...)
		}
	}
	var calls []*node
	for i, member := range members {
		if slices.Index(members, member) < i {
			continue
		}
		isWanted := func(ref classfile.Ref) bool { return slices.ContainsFunc(a.rowsOf(ref), wanted) }
		for _, k := range a.referrers(member, isWanted) {
			calls = append(calls, a.callsThrough(k)...)
		}
	}
	return calls
}

// members returns the methods that the row names. Only a constructor has its owner, by which it is looked up.
func (r *row) members() []classfile.Ref {
	var members []classfile.Ref
	for name := range strings.FieldsSeq(r.names) {
		if name != constructor {
			members = append(members, classfile.Ref{Name: name})
			continue
		}
		for owner := range strings.FieldsSeq(r.owners) {
			members = append(members, classfile.Ref{Owner: owner, Name: name})
		}
	}
	return members
}

// isFactory reports whether a method returns a new collection of its operands.
func isFactory(ref classfile.Ref) bool {
	return (&row{owners: collections + " kotlin/TuplesKt", names: factories + " to"}).isFor(ref)
}

// makesLogger reports whether a method takes the name of a logger. Many libraries have such a factory of their own.
func makesLogger(ref classfile.Ref) bool {
	return (ref.Name == "getLogger" || ref.Name == "getLog") && strings.HasPrefix(ref.Descriptor, "("+stringType+")")
}

func isThrowable(class string) bool {
	return strings.HasSuffix(class, "Exception") || strings.HasSuffix(class, "Error") || class == "java/lang/Throwable"
}

// IsSerial reports whether a method gives a type its name in data, or reads that name.
func IsSerial(ref classfile.Ref) bool {
	if known.IsSerialMethod(ref.Name) {
		return true
	}
	if !strings.Contains(ref.Owner, "kotlinx/serialization/") || !strings.HasPrefix(ref.Descriptor, "("+stringType) {
		return false
	}
	return strings.Contains(ref.Owner+ref.Name, "Serial") || strings.Contains(ref.Owner, "Descriptor")
}
