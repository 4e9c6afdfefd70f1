package org.qweft.atoms;

import org.qweft.api.InputException;
import org.qweft.api.Quantities;
import org.qweft.api.Settings;

/**
 * How long an AOD takes. Times are in nanoseconds, and lengths in sites.
 *
 * @param spacing a site's width in micrometres
 * @param topSpeed in m/s, or infinite
 * @param reach the side of an AOD's field, or infinite
 * @param aods the AODs of a block: 1 or 2
 * @param turns how many parts take turns with them. Each of their operations is priced that many
 *     times as slow, and {@link Sharing} fits the real ones into that time.
 */
record Motion(
    double spacing,
    double acceleration,
    double topSpeed,
    double reach,
    double transfer,
    double gate,
    double readout,
    int aods,
    int turns) {
  static final double MICROSECOND = 1e3;
  static final double SECOND = 1e9;

  /** From a site to the farther of the two lanes that carried atoms use. */
  static final double SIDESTEP = Math.sqrt(2) / 3;

  /** A smaller field, in sites, has no room for a pulse and the steps around it. */
  private static final int LEAST_REACH = 12;

  static Motion of(Settings settings) {
    double spacing = settings.get(NeutralAtoms.SPACING);
    double reach = orNoLimit(settings.get(NeutralAtoms.REACH)) * 1000 / spacing;
    if (reach < LEAST_REACH) {
      throw new InputException(
          NeutralAtoms.REACH.key(),
          "a field must span "
              + LEAST_REACH
              + " sites, which is "
              + Quantities.digits(LEAST_REACH * spacing / 1000)
              + " mm");
    }
    return new Motion(
        spacing,
        settings.get(NeutralAtoms.ACCELERATION),
        orNoLimit(settings.get(NeutralAtoms.TOP_SPEED)),
        reach,
        settings.get(NeutralAtoms.TRANSFER) * MICROSECOND,
        settings.get(NeutralAtoms.GATE) * MICROSECOND,
        settings.get(NeutralAtoms.READOUT) * MICROSECOND,
        Math.min(2, settings.get(NeutralAtoms.AODS)),
        1);
  }

  private static double orNoLimit(double limit) {
    return limit == 0 ? Double.POSITIVE_INFINITY : limit;
  }

  /** The same, where that many times as many parts take turns. */
  Motion shared(int parts) {
    return new Motion(
        spacing,
        acceleration,
        topSpeed,
        reach,
        parts * transfer,
        parts * gate,
        readout,
        aods,
        parts * turns);
  }

  /** A move speeds up evenly, cruises at the top speed if it reaches that, and brakes. */
  double move(double sites) {
    return sites <= shortest()
        ? unit() * Math.sqrt(sites)
        : turns * SECOND * sites * spacing * 1e-6 / topSpeed + ramp();
  }

  /** The shortest move that reaches the top speed. */
  double shortest() {
    return topSpeed * topSpeed / acceleration / (spacing * 1e-6);
  }

  /** Below the top speed, a move takes this times the root of its length. */
  double unit() {
    return turns * SECOND * 2 * Math.sqrt(spacing * 1e-6 / acceleration);
  }

  /** The time to reach the top speed. */
  double ramp() {
    return turns * SECOND * topSpeed / acceleration;
  }

  /** A pick-up and the step into a lane, or the step out of it and a drop-off. */
  double lift() {
    return transfer + move(SIDESTEP);
  }

  /** Whether one field covers that rectangle. */
  boolean covers(double width, double height) {
    return Math.max(width, height) <= reach;
  }

  /**
   * How far a load of that side can go before it leaves its field. A hand-over costs errors where a
   * further AOD does not, so a load wider than a quarter of a field is cut into tiles of that size.
   */
  double stride(double load) {
    return Double.isInfinite(reach) ? reach : reach - Math.min(load, reach / 4) - 1;
  }

  /** The same for a load that never leaves that room. */
  double stride(double load, double room) {
    return covers(room, room) ? Double.POSITIVE_INFINITY : stride(load);
  }

  /** The tiles along a row of so many lines, whose atoms visit places that far apart. */
  long tiles(double lines, double range) {
    return Double.isInfinite(reach) || Double.isInfinite(range)
        ? 1
        : Math.max(1, (long) Math.ceil(lines / Math.max(1, reach - range)));
  }
}
