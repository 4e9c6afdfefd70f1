package org.qweft.host.internal.engine;

import org.qweft.api.Progress;

/**
 * Keeps a listener's progress from falling. Machines and the points of a sweep are searched side by
 * side, so their reports come in any order. A report of 0 begins the next program.
 */
final class RisingProgress implements Progress {
  private final Progress listener;
  private double furthest;

  RisingProgress(Progress listener) {
    this.listener = listener;
  }

  @Override
  public synchronized void report(String stage, double done) {
    furthest = done == 0 ? 0 : Math.max(furthest, done);
    listener.report(stage, furthest);
  }
}
