package probe;

import android.content.Context;
import android.net.Uri;
import android.view.ViewGroup;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;

/** Uses the original image cropper and the shaded one: their providers, layouts and views. */
public final class Croppers {
  private Croppers() {}

  public static Object run(Context context) throws IOException {
    File first = write(context, "first");
    File second = write(context, "second");
    return read(context, com.canhub.cropper.utils.GetUriForFileKt.getUriForFile(context, first))
        + overlay(new com.canhub.cropper.CropImageView(context))
        + read(context, com.acme.cropper.shaded.com.canhub.cropper.utils.GetUriForFileKt.getUriForFile(context, second))
        + overlay(new com.acme.cropper.shaded.com.canhub.cropper.CropImageView(context));
  }

  private static File write(Context context, String text) throws IOException {
    File file = new File(context.getCacheDir(), text + ".jpg");
    Files.write(file.toPath(), text.getBytes());
    return file;
  }

  private static String read(Context context, Uri uri) throws IOException {
    try (InputStream in = context.getContentResolver().openInputStream(uri)) {
      byte[] data = new byte[16];
      return uri.getAuthority() + " " + new String(data, 0, in.read(data)) + "\n";
    }
  }

  private static String overlay(ViewGroup view) {
    return view.getChildAt(1).getClass().getName() + "\n";
  }
}
