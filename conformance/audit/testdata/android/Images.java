package com.acme.sdk;

import android.content.Context;
import android.graphics.Bitmap;
import android.graphics.drawable.BitmapDrawable;
import android.net.Uri;
import coil.ImageLoader;
import coil.ImageLoaders;
import coil.request.ErrorResult;
import coil.request.ImageRequest;
import coil.request.ImageResult;
import com.canhub.cropper.CropImageView;
import com.canhub.cropper.utils.GetUriForFileKt;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import kotlinx.coroutines.Dispatchers;

/** Serves a picture through the cropper's provider, loads it with Coil, and shows it in the cropper's view. */
public final class Images {
  private Images() {}

  public static Object run(Context context) throws IOException {
    File file = new File(context.getCacheDir(), "red.png");
    Bitmap red = Bitmap.createBitmap(40, 20, Bitmap.Config.ARGB_8888);
    red.eraseColor(0xffff0000);
    try (OutputStream out = new FileOutputStream(file)) {
      red.compress(Bitmap.CompressFormat.PNG, 100, out);
    }
    Uri uri = GetUriForFileKt.getUriForFile(context, file);

    // All work stays on this thread, which is the main one and is blocked meanwhile.
    ImageLoader loader = new ImageLoader.Builder(context).dispatcher(Dispatchers.getUnconfined()).allowHardware(false).build();
    ImageResult result = ImageLoaders.executeBlocking(loader, new ImageRequest.Builder(context).data(uri).size(40, 20).build());
    if (result instanceof ErrorResult) {
      throw new IOException(((ErrorResult) result).getThrowable());
    }
    Bitmap loaded = ((BitmapDrawable) result.getDrawable()).getBitmap();
    CropImageView view = new CropImageView(context);
    view.setImageBitmap(loaded);
    return uri.getScheme() + " " + loaded.getWidth() + "x" + loaded.getHeight() + " " + view.getChildAt(1).getClass().getSimpleName();
  }
}
