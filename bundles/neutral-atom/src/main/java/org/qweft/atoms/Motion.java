package org.qweft.atoms;

import org.qweft.api.Settings;

/**
 * How long an AOD takes. Times are in nanoseconds, and lengths in sites.
 *
 * @param spacing a site's width in micrometres
 * @param aods the AODs of a block: 1 or 2
 * @param turns how many blocks take turns with them
 */
record Motion(
    double spacing,
    double acceleration,
    double transfer,
    double gate,
    double readout,
    int aods,
    int turns) {
  static final double MICROSECOND = 1e3;
  static final double SECOND = 1e9;

  /** From a site to the farther of the two lanes that carried atoms use. */
  static final double SIDESTEP = Math.sqrt(2) / 3;

  static Motion of(Settings settings) {
    return new Motion(
        settings.get(NeutralAtoms.SPACING),
        settings.get(NeutralAtoms.ACCELERATION),
        settings.get(NeutralAtoms.TRANSFER) * MICROSECOND,
        settings.get(NeutralAtoms.GATE) * MICROSECOND,
        settings.get(NeutralAtoms.READOUT) * MICROSECOND,
        Math.min(2, settings.get(NeutralAtoms.AODS)),
        settings.get(NeutralAtoms.BLOCKS_PER_AOD));
  }

  double move(double sites) {
    return 2 * Math.sqrt(sites * spacing * 1e-6 / acceleration) * SECOND;
  }

  /** A pick-up and the step into a lane, or the step out of it and a drop-off. */
  double lift() {
    return transfer + move(SIDESTEP);
  }
}
