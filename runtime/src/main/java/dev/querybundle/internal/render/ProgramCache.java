package dev.querybundle.internal.render;

import org.jspecify.annotations.Nullable;

/** Gives a query a place for its programs that applications cannot reach. */
public abstract class ProgramCache {
  volatile @Nullable Program sqlite;
  volatile @Nullable Program postgres;

  protected ProgramCache() {}
}
