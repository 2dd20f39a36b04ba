package app;

import java.util.List;
import kotlin.coroutines.CoroutineContext;
import kotlinx.coroutines.MainCoroutineDispatcher;
import kotlinx.coroutines.internal.MainDispatcherFactory;

/** Stands in for Android's main thread. */
public final class MainThread implements MainDispatcherFactory {
  @Override public int getLoadPriority() { return 0; }
  @Override public String hintOnError() { return null; }

  @Override
  public MainCoroutineDispatcher createDispatcher(List<? extends MainDispatcherFactory> all) {
    return new MainCoroutineDispatcher() {
      @Override public MainCoroutineDispatcher getImmediate() { return this; }
      @Override public void dispatch(CoroutineContext context, Runnable block) { block.run(); }
    };
  }
}
