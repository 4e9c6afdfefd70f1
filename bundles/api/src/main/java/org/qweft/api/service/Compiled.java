package org.qweft.api.service;

import java.util.List;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.schedule.Schedule;

/**
 * A schedule, with the facts about its program that an estimate reports.
 *
 * @param modelledShare the share of the magic states that come from stated counts and not from
 *     gates
 */
public record Compiled(
    Schedule schedule, LogicalCounts logicalCounts, List<String> notes, double modelledShare) {
  /**
   * The start of the note on a stand-in for bare counts. Up to version 2, saved schedules have no
   * other mark.
   */
  public static final String STAND_IN = "Model: the counts are priced as a serial program";

  public Compiled {
    notes = List.copyOf(notes);
  }

  /** A schedule that was compiled from gates alone. */
  public Compiled(Schedule schedule, LogicalCounts logicalCounts, List<String> notes) {
    this(schedule, logicalCounts, notes, 0);
  }
}
