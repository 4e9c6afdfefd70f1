package org.qweft.api.service;

import java.util.SortedMap;
import org.qweft.api.Settings;
import org.qweft.api.schedule.Schedule;

/** Executes a schedule. */
public interface Simulator extends Service {
  /** How often each result came: bit 0 rightmost, the last register leftmost. */
  SortedMap<String, Long> run(Schedule schedule, long shots, long seed, Settings settings);
}
