package org.qweft.api.service;

import java.util.List;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.schedule.Schedule;

/** A schedule, with the facts about its program that an estimate reports. */
public record Compiled(Schedule schedule, LogicalCounts logicalCounts, List<String> notes) {
  /** The start of the note that marks a stand-in for bare counts, in saved schedules too. */
  public static final String STAND_IN = "Model: the counts are priced as a serial program";

  public Compiled {
    notes = List.copyOf(notes);
  }

  /** The share of the magic states that come from stated counts and not from gates, 0 to 1. */
  public double modelledShare() {
    return notes.stream().anyMatch(note -> note.startsWith(STAND_IN)) ? 1 : 0;
  }
}
