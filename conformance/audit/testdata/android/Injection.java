package com.acme.sdk;

import android.content.Context;
import dagger.Lazy;
import dagger.hilt.EntryPoints;
import dagger.hilt.android.internal.managers.ApplicationComponentManager;
import dagger.hilt.android.internal.modules.ApplicationContextModule;
import dagger.hilt.android.internal.modules.ApplicationContextModule_ProvideContextFactory;
import dagger.hilt.internal.GeneratedComponent;
import dagger.internal.DoubleCheck;

/** Uses Hilt's runtime as the code that its processor writes does. */
public final class Injection {
  private Injection() {}

  interface Services {
    Lazy<Context> context();
  }

  private static final class Component implements GeneratedComponent, Services {
    private final Lazy<Context> context;

    Component(ApplicationContextModule module) {
      context = DoubleCheck.lazy(ApplicationContextModule_ProvideContextFactory.create(module));
    }

    @Override
    public Lazy<Context> context() {
      return context;
    }
  }

  public static Object run(Context context) {
    ApplicationComponentManager manager = new ApplicationComponentManager(() -> new Component(new ApplicationContextModule(context)));
    return EntryPoints.get(manager, Services.class).context().get().getPackageName();
  }
}
