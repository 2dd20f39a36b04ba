package com.acme.sdk;

import androidx.lifecycle.Lifecycle;
import androidx.lifecycle.LifecycleObserver;
import androidx.lifecycle.LifecycleOwner;
import androidx.lifecycle.LifecycleOwnerKt;
import kotlinx.coroutines.CoroutineScopeKt;

/** Does what lifecycleScope.isActive does in Kotlin. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    Lifecycle lifecycle = new Lifecycle() {
      @Override public void addObserver(LifecycleObserver observer) {}
      @Override public void removeObserver(LifecycleObserver observer) {}
      @Override public State getCurrentState() { return State.STARTED; }
    };
    LifecycleOwner owner = () -> lifecycle;
    System.out.println("active: " + CoroutineScopeKt.isActive(LifecycleOwnerKt.getLifecycleScope(owner)));
  }
}
