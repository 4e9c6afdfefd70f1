package org.qweft.api.service;

import org.qweft.api.Settings;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.Schedule;

/** Compiles a program for one grid side. */
public interface Strategy extends Service {
  /**
   * What to compile for.
   *
   * @param rotationAccuracy the error allowed to one arbitrary rotation
   * @param tPerRotation the T gates that this accuracy takes
   * @param wholeBlocks whether a wide layer may take a block full of magic states, which needs
   *     factories of its own
   */
  record Target(int side, double rotationAccuracy, int tPerRotation, boolean wholeBlocks) {}

  Schedule compile(Program program, Target target, Settings settings);
}
