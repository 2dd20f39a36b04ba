import com.github.unidbg.AndroidEmulator;
import com.github.unidbg.arm.backend.Unicorn2Factory;
import com.github.unidbg.linux.android.AndroidEmulatorBuilder;
import com.github.unidbg.linux.android.AndroidResolver;
import com.github.unidbg.linux.android.dvm.AbstractJni;
import com.github.unidbg.linux.android.dvm.BaseVM;
import com.github.unidbg.linux.android.dvm.DvmClass;
import com.github.unidbg.linux.android.dvm.DvmObject;
import com.github.unidbg.linux.android.dvm.VM;
import com.github.unidbg.linux.android.dvm.VaList;
import java.io.File;
import java.io.IOException;

/**
 * Runs an ARM64 build of MMKV on Android's C library. It prints each class that the library asks for, and a text that
 * it stored and read back. The arguments are the library, the name of its main class, and a folder for its files.
 */
public final class Emulate {
    private static final int API_LEVEL = 23;

    /** Stands in for the Java side, of which the library reads the API level and calls the logger. */
    private static final class JavaSide extends AbstractJni {
        @Override
        public int getStaticIntField(BaseVM vm, DvmClass owner, String field) {
            return API_LEVEL;
        }

        @Override
        public void callStaticVoidMethodV(BaseVM vm, DvmClass owner, String method, VaList arguments) {}
    }

    private Emulate() {}

    public static void main(String[] args) throws IOException {
        AndroidEmulatorBuilder builder = AndroidEmulatorBuilder.for64Bit();
        builder.addBackendFactory(new Unicorn2Factory(false));
        builder.setRootDir(new File(args[2]));
        try (AndroidEmulator phone = builder.build()) {
            phone.getMemory().setLibraryResolver(new AndroidResolver(API_LEVEL));
            VM vm = phone.createDalvikVM();
            vm.setJni(new JavaSide());
            vm.setDvmClassFactory((machine, name, superclass, interfaces) -> {
                System.out.println("class " + name);
                return null; // unidbg then makes one
            });
            vm.loadLibrary(new File(args[0]), true).callJNI_OnLoad(phone);
            System.out.println("read " + storeAndRead(phone, vm.resolveClass(args[1]), "forty-two"));
        }
    }

    private static Object storeAndRead(AndroidEmulator phone, DvmClass mmkv, String text) {
        String string = "Ljava/lang/String;";
        int noLog = 4;
        int oneProcess = 1;
        mmkv.callStaticJniMethod(phone, "jniInitialize(" + string + string + "IZ)V", "/files", "/cache", noLog, false);
        long store = mmkv.callStaticJniMethodLong(phone, "getDefaultMMKV(I" + string + ")J", oneProcess, null);
        DvmObject<?> instance = mmkv.newObject(null);
        instance.callJniMethodBoolean(phone, "encodeString(J" + string + string + ")Z", store, "answer", text);
        String decode = "decodeString(J" + string + string + ")" + string;
        return instance.callJniMethodObject(phone, decode, store, "answer", "nothing").getValue();
    }
}
