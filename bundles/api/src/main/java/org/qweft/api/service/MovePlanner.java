package org.qweft.api.service;

import org.qweft.api.Settings;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.moves.MovePlan;

/** Turns a timetable into the moves of atoms. */
public interface MovePlanner extends Service {
  MovePlan plan(Timetable timetable, Settings settings);
}
