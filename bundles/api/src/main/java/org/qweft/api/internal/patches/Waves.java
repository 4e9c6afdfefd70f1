package org.qweft.api.internal.patches;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.qweft.api.patches.BeatShape;
import org.qweft.api.patches.PatchFloor;
import org.qweft.api.schedule.Step;

/**
 * Sorts a beat's CNOTs into waves of flights that cannot collide. The estimator prices these waves,
 * and the move planner writes them.
 *
 * <p>A flight goes along its own row of slots and then down its partner's column, between the atoms
 * that lie there. Each row and column has four such lanes. All flights of a wave move in step, so
 * two in one lane are safe if neither overtakes the other.
 */
public final class Waves {
  /**
   * How far each lane lies from the data atoms, in sixths of a site. The first two are the inner.
   */
  public static final List<Integer> LANES = List.of(1, -1, 2, -2);

  /** Flights of one AOD share their rows and their lanes, and carry all controls or all targets. */
  public record Flight(Step.Cnot gate, int from, int to, int rowLane, int columnLane, int aod) {
    public boolean carriesControl() {
      return from == gate.control();
    }
  }

  /** Flights that go at once. */
  public static final class Wave {
    private final List<Flight> flights = new ArrayList<>();
    private final Map<Integer, List<Flight>> lanes = new HashMap<>();
    private int aods;
    private int across;
    private int down;
    private boolean wide;

    public List<Flight> flights() {
      return flights;
    }

    public int aods() {
      return aods;
    }

    public BeatShape.Reach reach() {
      return new BeatShape.Reach(across, down, wide);
    }
  }

  private final PatchFloor floor;
  private final int maxAods;
  private final List<Wave> waves = new ArrayList<>();

  private Waves(PatchFloor floor, int maxAods) {
    this.floor = floor;
    this.maxAods = maxAods;
  }

  /** The longest flights are placed first, so that a later wave has only short ones. */
  public static List<Wave> of(List<Step.Cnot> gates, PatchFloor floor, int maxAods) {
    Waves router = new Waves(floor, maxAods);
    List<Step.Cnot> sorted = new ArrayList<>(gates);
    sorted.sort(Comparator.comparingInt(gate -> -router.length(gate)));
    sorted.forEach(router::place);
    return router.waves;
  }

  private int length(Step.Cnot gate) {
    return floor.distance(gate.control(), gate.target());
  }

  /** Either patch may fly. Flights that all go right seldom have to pass each other. */
  private void place(Step.Cnot gate) {
    boolean controlIsLeft = floor.column(gate.control()) <= floor.column(gate.target());
    int left = controlIsLeft ? gate.control() : gate.target();
    int right = controlIsLeft ? gate.target() : gate.control();
    for (int i = 0; ; i++) {
      if (i == waves.size()) {
        waves.add(new Wave());
      }
      if (join(waves.get(i), gate, left, right) || join(waves.get(i), gate, right, left)) {
        return;
      }
    }
  }

  private boolean join(Wave wave, Step.Cnot gate, int from, int to) {
    for (int row = 0; row < LANES.size(); row++) {
      List<Flight> along = wave.lanes.getOrDefault(rowKey(from, row), List.of());
      if (!keepsOrder(along, from, to, floor::column)) {
        continue;
      }
      for (int column = 0; column < LANES.size(); column++) {
        if (!keepsOrder(
            wave.lanes.getOrDefault(columnKey(to, column), List.of()), from, to, floor::row)) {
          continue;
        }
        int aod = wave.aods;
        for (Flight other : along) {
          if (other.columnLane() == column
              && floor.row(other.to()) == floor.row(to)
              && other.carriesControl() == (from == gate.control())) {
            aod = other.aod();
          }
        }
        if (aod < maxAods) {
          add(wave, new Flight(gate, from, to, row, column, aod));
          return true;
        }
      }
    }
    return false;
  }

  private static boolean keepsOrder(List<Flight> lane, int from, int to, IntUnaryOperator line) {
    for (Flight other : lane) {
      if (Integer.signum(line.applyAsInt(from) - line.applyAsInt(other.from()))
              * Integer.signum(line.applyAsInt(to) - line.applyAsInt(other.to()))
          <= 0) {
        return false;
      }
    }
    return true;
  }

  private void add(Wave wave, Flight flight) {
    wave.flights.add(flight);
    wave.lanes
        .computeIfAbsent(rowKey(flight.from(), flight.rowLane()), key -> new ArrayList<>())
        .add(flight);
    wave.lanes
        .computeIfAbsent(columnKey(flight.to(), flight.columnLane()), key -> new ArrayList<>())
        .add(flight);
    wave.aods = Math.max(wave.aods, flight.aod() + 1);
    wave.across =
        Math.max(wave.across, Math.abs(floor.column(flight.to()) - floor.column(flight.from())));
    wave.down = Math.max(wave.down, Math.abs(floor.row(flight.to()) - floor.row(flight.from())));
    wave.wide |= Math.max(flight.rowLane(), flight.columnLane()) > 1;
  }

  private int rowKey(int slot, int lane) {
    return floor.row(slot) * LANES.size() + lane;
  }

  private int columnKey(int slot, int lane) {
    return -1 - (floor.column(slot) * LANES.size() + lane);
  }

  /**
   * Whether any of those patches, on its way in along its row, would enter the rectangle around the
   * flights of these gates. It must then wait until they have landed.
   */
  public static boolean block(
      List<Step.Cnot> gates, Collection<Integer> arriving, PatchFloor floor) {
    int top = floor.rows();
    int bottom = -1;
    int left = floor.columns();
    int right = -1;
    for (Step.Cnot gate : gates) {
      for (int end = 0; end < 2; end++) {
        int slot = end == 0 ? gate.control() : gate.target();
        top = Math.min(top, floor.row(slot));
        bottom = Math.max(bottom, floor.row(slot));
        left = Math.min(left, floor.column(slot));
        right = Math.max(right, floor.column(slot));
      }
    }
    for (int slot : arriving) {
      boolean enters =
          floor.fromRight(slot) ? floor.column(slot) <= right : floor.column(slot) >= left;
      if (enters && floor.row(slot) >= top && floor.row(slot) <= bottom) {
        return true;
      }
    }
    return false;
  }
}
