package org.qweft.api.floor;

/**
 * What one zone of a floor must have room for.
 *
 * @param name what the zone is for
 * @param patches the single patches that it hands over or takes over at once, or 0
 */
public record Room(String name, Kind kind, Shape shape, Span down, Span across, int patches) {
  /** What the zone's AODs must do. */
  public enum Kind {
    /** A block that stays where it is. */
    HOST,
    /** A block whose data may travel to another. */
    TRAVELLER,
    /** An ancilla, whose two parts travel at once. */
    ANCILLA,
    /** Single patches that wait. */
    PATCHES
  }

  /**
   * Zones of one shape lie together, so that no long zone stretches the rows of the others. This is
   * their order from the top.
   */
  public enum Shape {
    WIDE,
    ORDINARY,
    TALL,
    SLOTS
  }

  /** An ordinary zone, in which the block may lie either way. */
  public static Room square(String name, Kind kind, Span span) {
    return new Room(name, kind, Shape.ORDINARY, span, span, 0);
  }

  /** Axis 0 runs down, and axis 1 across. */
  public Span along(int axis) {
    return axis == 0 ? down : across;
  }

  /** The mirror image of a tall zone. */
  public Room wide() {
    return new Room(name, kind, Shape.WIDE, /* down= */ across, /* across= */ down, patches);
  }
}
