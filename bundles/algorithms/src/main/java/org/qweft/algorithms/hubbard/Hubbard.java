package org.qweft.algorithms.hubbard;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.qweft.algorithms.circuit.Circuit;
import org.qweft.algorithms.circuit.FourierReadout;
import org.qweft.algorithms.circuit.Parameters;
import org.qweft.algorithms.circuit.Values;
import org.qweft.api.program.Algorithm;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Program;
import org.qweft.api.service.AlgorithmLibrary;

/**
 * One shot of phase estimation for the ground energy of the Hubbard model on a torus. The hopping
 * has the amplitude -1, and each site adds u/4 times the product of Z on its two spins.
 */
public final class Hubbard implements Algorithm {
  public static final String NAME = "hubbard";
  public static final List<AlgorithmLibrary.Parameter> PARAMETERS =
      List.of(
          new AlgorithmLibrary.Parameter(
              NAME, "side", "needed", "the sites along each side of the torus; even"),
          new AlgorithmLibrary.Parameter(
              NAME, "u", "4", "the interaction, in units of the hopping"),
          new AlgorithmLibrary.Parameter(
              NAME, "error", "0.0051 a site, at least 0.08", "the error in the energy"),
          new AlgorithmLibrary.Parameter(
              NAME,
              "overlap",
              "exact for side 2, else 1",
              "the first state's squared overlap with the ground state, which sets the shots"));

  private static final int MOST_SIDE = 32;
  private static final double ERROR_PER_SITE = 0.0051;

  /**
   * That of a side of 4. A smaller torus would take many more steps, only to be more exact than the
   * larger.
   */
  private static final double LEAST_USUAL_ERROR = 0.08;

  /** The shares of the error. The rest, 1%, is left for the rotations' synthesis. */
  private static final double TROTTER_SHARE = 1 / 3.0;

  private static final double ESTIMATION_SHARE = 2 / 3.0 - 0.01;

  /** N steps of time t estimate an energy to this over Nt (arXiv:2012.09238). */
  private static final double RESOLUTION = 0.76 * Math.PI;

  /** A peak is an outcome that none within so many places outnumbers. */
  private static final int PEAK_REACH = 3;

  private final Parameters parameters;
  private final Lattice lattice;
  private final double u;
  private final double time;

  /** The steps for the control's last bit. Each bit before it takes twice as many. */
  private final int stride;

  private final int bits;
  private final double overlap;

  public Hubbard(Parameters parameters) {
    this.parameters = parameters;
    lattice = new Lattice(parameters.count("side", 2, MOST_SIDE));
    parameters.require(lattice.side() % 2 == 0, "side", "must be even");
    u = parameters.real("u", 0, 100, 4);
    double error =
        parameters.real(
            "error",
            1e-6,
            lattice.sites() / 10.0,
            Math.max(LEAST_USUAL_ERROR, ERROR_PER_SITE * lattice.sites()));
    time = parameters.note("timeStep", Math.sqrt(TROTTER_SHARE * error / trotterNorm()));
    double steps = RESOLUTION / (time * ESTIMATION_SHARE * error);
    // A stride of 3 fills the gaps between powers of 2. It also shortens the period of the energies
    // that a readout tells apart, which must still hold the ground energy's range. Each term alone
    // bounds that energy from above, and their sum bounds it from below.
    boolean mayStride =
        Math.PI / (3 * time) >= Math.min(lattice.hoppingNorm(), u / 4 * lattice.sites());
    stride = mayStride && ladder(steps, 3) < ladder(steps, 1) ? 3 : 1;
    bits = Long.SIZE - Long.numberOfLeadingZeros(ladder(steps, stride) / stride);
    parameters.note("trotterSteps", ladder(steps, stride));
    overlap =
        parameters.real("overlap", 1e-12, 1, lattice.side() == 2 ? Plaquette.neelOverlap(u) : 1);
  }

  /**
   * The fewest steps of the form stride (2^m - 1) that fall short of those wanted by at most 5%.
   */
  private static long ladder(double wanted, int stride) {
    return LongStream.iterate(stride, steps -> 2 * steps + stride)
        .filter(steps -> steps >= 0.95 * wanted)
        .findFirst()
        .orElseThrow();
  }

  /**
   * The W of arXiv:2012.09238: steps of time t shift an energy by at most W t^2. It is 530 for a
   * side of 8.
   */
  private double trotterNorm() {
    return lattice.sites() * (u * (Math.sqrt(5) + 8) / 6 + 5 / 12.0)
        + u * u * lattice.hoppingNorm() / 24;
  }

  @Override
  public Summary summary() {
    return new Summary(NAME, parameters.used(), 1 / overlap);
  }

  @Override
  public Program program() {
    Circuit circuit = new Circuit();
    int control = circuit.work("control", 1).get(0);
    TrotterSteps steps = new TrotterSteps(circuit, lattice, control, u, time);
    IntStream.range(0, lattice.sites())
        .forEach(site -> circuit.apply(Gate.X, steps.qubit(lattice.isEven(site) ? 0 : 1, site)));
    FourierReadout readout = new FourierReadout(circuit);
    for (int bit = bits - 1; bit >= 0; bit--) {
      circuit.apply(Gate.H, control);
      readout.read(control, steps.write((long) stride << bit));
    }
    readout.output("phase");
    return circuit.program(
        lattice.side() == 2
            ? List.of()
            : List.of(
                "Left out: preparing a state with the stated overlap. The gates begin with the Neel state, which has far less."));
  }

  @Override
  public Optional<Arithmetic> arithmetic() {
    return Optional.empty();
  }

  /**
   * An outcome gives an energy up to a period. It is taken in the period that begins at the lower
   * bound.
   */
  @Override
  public Map<String, Object> answer(SortedMap<String, Long> counts) {
    long outcomes = 1L << bits;
    double unit = Math.PI / (stride * time) / outcomes;
    long lowest = (long) Math.floor(-(lattice.hoppingNorm() + u / 4 * lattice.sites()) / unit) - 1;
    TreeMap<Long, Long> places = new TreeMap<>();
    counts.forEach(
        (result, count) ->
            places.put(
                lowest
                    + Math.floorMod(Values.registers(result).get(0).longValue() - lowest, outcomes),
                count));
    List<Map<String, Number>> peaks = new ArrayList<>();
    Map<String, Object> answer = new LinkedHashMap<>();
    long last = Long.MIN_VALUE;
    for (long place : places.keySet()) {
      Collection<Long> near =
          places.subMap(place - PEAK_REACH, true, place + PEAK_REACH, true).values();
      long shots = near.stream().mapToLong(Long::longValue).sum();
      // A single shot may lie in the tail of another peak.
      if (shots > 1
          && place > last + PEAK_REACH
          && Collections.max(near).equals(places.get(place))) {
        answer.putIfAbsent("energy", place * unit);
        peaks.add(new TreeMap<>(Map.of("energy", place * unit, "shots", shots)));
        last = place;
      }
    }

    answer.put("peaks", peaks);
    return answer;
  }
}
