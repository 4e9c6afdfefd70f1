package org.qweft.atoms;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.estimate.Footprint;
import org.qweft.api.floor.FloorPlan;
import org.qweft.api.floor.Transit;
import org.qweft.api.patches.BeatShape;
import org.qweft.api.service.HardwareModel;

/**
 * One machine on the floor, in a rectangle with all that feeds it. From the top come the zones of
 * its blocks, the slots of its patches, its reservoir, and rows of its factories, each copy on a
 * lot of its own. The spine runs down the left side, and streets lead from it between the parts.
 * Lengths are in sites.
 */
final class Lot implements HardwareModel.Layout {
  /** The copies of one feeder, in rows with a street above each. */
  record Yard(Lot each, int copies, int inRow, long top) {
    int rows() {
      return (copies - 1) / inRow + 1;
    }
  }

  /** A street gets another lane for each so many convoys that are due at once. */
  static final int LONGEST_QUEUE = 24;

  private static final int MOST_LANES = 1000;

  final AtomArray array;
  final Grid grid;

  /** The width of a street, which has one or more lanes, and of each lane. */
  final int street;

  final int lane;
  final Optional<SlotFloor> slots;

  /** Where the street above the reservoir begins. */
  final long lowStreet;

  final long reservoirRows;
  final List<Yard> yards = new ArrayList<>();
  final long width;
  final long height;
  private final FloorPlan plan;
  private final Motion motion;
  private volatile @Nullable Footprint footprint;

  Lot(AtomArray array, FloorPlan plan) {
    this.array = array;
    this.plan = plan;
    motion = array.patchMotion();
    int ofPatches =
        plan.deliveries().equals(FloorPlan.Deliveries.UNPLANNED)
            ? 0
            : plan.patches().map(own -> Grid.street(2 * own.distance() + 1)).orElse(0);
    IntUnaryOperator ofLane = corridor -> Math.max(corridor, ofPatches);
    grid =
        new Grid(
            array,
            plan.rooms(),
            corridor ->
                ofLane.applyAsInt(corridor) * lanes(array, plan, ofLane.applyAsInt(corridor))
                    - corridor);
    lane = ofLane.applyAsInt(grid.corridor);
    street = grid.left + grid.corridor;
    slots =
        plan.patches()
            .map(
                own ->
                    new SlotFloor(
                        own, new PatchMotion(motion, own.distance()), street, grid.height));
    lowStreet = slots.map(SlotFloor::bottom).orElse(grid.height - grid.corridor);
    long across =
        Math.max(
            street + 1, Math.max(grid.left + grid.width, slots.map(SlotFloor::right).orElse(0)));
    List<Lot> feeders = plan.feeders().stream().map(feeder -> array.feeder(feeder.plan())).toList();
    double area = (double) across * (lowStreet + street) + plan.spares();
    for (int i = 0; i < feeders.size(); i++) {
      area +=
          (double) plan.feeders().get(i).copies()
              * feeders.get(i).width
              * (feeders.get(i).height + street);
      across = Math.max(across, street + feeders.get(i).width);
    }
    int[] inRow = new int[feeders.size()];
    double wanted = Math.max((double) across, Math.sqrt(area));
    for (int i = 0; i < inRow.length; i++) {
      int copies = plan.feeders().get(i).copies();
      double rows =
          Math.ceil(copies / Math.max(1, Math.floor((wanted - street) / feeders.get(i).width)));
      inRow[i] = (int) Math.ceil(copies / rows);
      across = Math.max(across, street + inRow[i] * feeders.get(i).width);
    }
    width = across;
    reservoirRows = (long) Math.ceil((double) plan.spares() / (width - street));
    long top = lowStreet + street + reservoirRows;
    for (int i = 0; i < inRow.length; i++) {
      Yard yard = new Yard(feeders.get(i), plan.feeders().get(i).copies(), inRow[i], top);
      yards.add(yard);
      top = bottom(yard);
    }
    height = top;
  }

  /** So many lanes are busy for at most half of the time, and keep the queues short. */
  private static int lanes(AtomArray array, FloorPlan plan, int lane) {
    FloorPlan.Deliveries deliveries = plan.deliveries();
    double wanted =
        Math.max(
            2 * deliveries.perNanosecond() * array.headway(lane),
            (double) deliveries.burst() / LONGEST_QUEUE);
    return (int)
        Math.max(1, Math.min(Math.min(MOST_LANES, deliveries.mostAods() / 2), Math.ceil(wanted)));
  }

  int lanes() {
    return Math.max(1, street / Math.max(1, lane));
  }

  private long bottom(Yard yard) {
    return yard.top() + yard.rows() * (street + yard.each().height);
  }

  @Override
  public FloorPlan plan() {
    return plan;
  }

  @Override
  public Footprint footprint() {
    Footprint known = footprint;
    if (known == null) {
      List<Long> parts = new ArrayList<>();
      addParts(1, parts);
      long aods = 0;
      for (List<Long> bank : Sharing.banks(parts, Long::longValue, array.turns())) {
        aods += bank.get(0);
      }
      // An AOD serves one field, so no sharing leaves a field without those of a round.
      long fields = motion.tiles((double) width, 0) * motion.tiles((double) height, 0);
      known =
          new Footprint(
              Math.max(aods, fields > 1 ? BeatShape.LEAST_AODS * fields : 0),
              array.area((double) width * height));
      footprint = known;
    }
    return known;
  }

  /**
   * Adds the AODs of each part that needs any, where each takes that many sets for all its copies.
   */
  private void addParts(long sets, List<Long> parts) {
    List<Long> zones = IntStream.range(0, plan.rooms().size()).mapToObj(grid::aods).toList();
    Sharing.banks(zones, Long::longValue, array.blocksPerAod())
        .forEach(bank -> parts.add(sets * bank.get(0)));
    slots.ifPresent(own -> parts.add(sets * own.aods()));
    if (streetAods() > 0) {
      parts.add(sets * streetAods());
    }
    yards.forEach(yard -> yard.each().addParts(sets * sets(yard), parts));
  }

  /** Copies run in step, so those within one field ride in the same AODs. */
  long sets(Yard yard) {
    double across = Math.max(1, Math.floor(motion.reach() / yard.each().width));
    double down = Math.max(1, Math.floor(motion.reach() / (yard.each().height + street)));
    return (long)
        (Math.max(1, Math.ceil(yard.inRow() / across))
            * Math.max(1, Math.ceil(yard.rows() / down)));
  }

  @Override
  public double shareOfAods() {
    if (array.turns() == 1) {
      return (double) footprint().aods();
    }
    List<Long> parts = new ArrayList<>();
    addParts(1, parts);
    return parts.stream().mapToDouble(Long::doubleValue).sum() / array.turns();
  }

  @Override
  public double fields() {
    return width / motion.reach() * height / motion.reach();
  }

  /** The side of the largest patch or block that comes by the streets, at rest. */
  private int cargo() {
    int lines = 0;
    for (Yard yard : yards) {
      lines =
          Math.max(
              lines,
              yard.each()
                  .slots
                  .map(own -> own.patches().distance())
                  .orElse(Routine.SITE * yard.each().lane));
    }
    return Math.max(lines, slots.map(own -> own.patches().distance()).orElse(1));
  }

  /** How far a convoy goes on the streets before it is handed over. */
  double stride() {
    return motion.stride(cargo(), (double) Math.max(width, height));
  }

  double headway() {
    return array.headway(lane) / lanes();
  }

  /** A convoy has an AOD for each half of its data, in each of its tiles. */
  private long convoyAods() {
    long tiles = motion.tiles(cargo(), stride());
    return 2 * tiles * tiles;
  }

  /** The convoys that the limit on AODs lets travel at once. */
  private long mostConvoys() {
    return Math.max(1, plan.deliveries().mostAods() / convoyAods());
  }

  /** The AODs of the convoys that are under way at once. Spare atoms alone take one. */
  long streetAods() {
    FloorPlan.Deliveries deliveries = plan.deliveries();
    if (deliveries.burst() == 0) {
      return plan.spares() > 0 && street > 0 && deliveries.mostAods() > 0 ? 1 : 0;
    }
    double longest = hasPorts() ? fromPort().time() : 0;
    for (Yard yard : yards) {
      longest = Math.max(longest, fromFeeder(yard).time());
    }
    double convoys =
        Math.min(
            deliveries.burst() + Math.floor(deliveries.perNanosecond() * longest),
            1 + Math.ceil(longest / headway()));
    return convoyAods() * Math.min(mostConvoys(), (long) convoys);
  }

  /**
   * How long the first of so many convoys, each of which takes that time, arrives before the last.
   */
  double queue(int convoys, double time) {
    return Math.max(0, convoys - 1) * headway()
        + Math.max(0, Math.ceil((double) convoys / mostConvoys()) - 1) * time;
  }

  private boolean hasPorts() {
    return slots.isPresent() && !plan.rooms().isEmpty();
  }

  /** Up out of its lot, to the spine, and up to the streets of its user. */
  private Relay fromFeeder(Yard yard) {
    Relay way =
        new Relay(motion, stride())
            .go(1, yard.each().grid.entry)
            .go(0, (double) yard.each().lowStreet + street)
            .go(1, street + (double) yard.inRow() * yard.each().width);
    double lastStreet = bottom(yard) - yard.each().height;
    return slots
        .map(own -> own.approach(way, lastStreet - lowStreet))
        .orElseGet(() -> way.go(0, lastStreet).go(1, grid.left + grid.width).go(0, grid.tallest));
  }

  private Relay fromPort() {
    return slots
        .orElseThrow()
        .approach(
            new Relay(motion, stride()).go(0, grid.entry).go(1, grid.left + grid.width),
            (double) lowStreet);
  }

  @Override
  public Transit delivery(int feeder) {
    return journey(fromFeeder(yards.get(feeder)))
        .plus(slots.isPresent() ? flyingIn() : grid.docking());
  }

  @Override
  public Transit transfer() {
    return journey(fromPort()).plus(grid.docking()).plus(flyingIn());
  }

  private Transit journey(Relay way) {
    double time = 2 * motion.lift() + way.time();
    return array.carrying(time + queue(plan.deliveries().burst(), time), 2 + way.transfers());
  }

  /** The transfers of the flight to a slot, whose time is its beat's. */
  private Transit flyingIn() {
    return array.carrying(0, 2);
  }
}
