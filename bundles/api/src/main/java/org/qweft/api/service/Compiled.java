package org.qweft.api.service;

import java.util.List;
import org.qweft.api.program.LogicalCounts;
import org.qweft.api.schedule.Schedule;

/** A schedule, with the facts about its program that an estimate reports. */
public record Compiled(Schedule schedule, LogicalCounts logicalCounts, List<String> notes) {
  public Compiled {
    notes = List.copyOf(notes);
  }
}
