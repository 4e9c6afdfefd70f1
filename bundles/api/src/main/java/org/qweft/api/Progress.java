package org.qweft.api;

/** Hears how far a request has come. It is called on the request's own threads. */
@FunctionalInterface
public interface Progress {
  Progress NONE = (stage, done) -> {};

  /** The stage is a few words, and {@code done} goes from 0 to 1 over the whole request. */
  void report(String stage, double done);
}
