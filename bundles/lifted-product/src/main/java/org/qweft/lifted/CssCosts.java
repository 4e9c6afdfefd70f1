package org.qweft.lifted;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.qweft.api.InfeasibleException;
import org.qweft.api.InputException;
import org.qweft.api.LimitException;
import org.qweft.api.Memo;
import org.qweft.api.Quantities;
import org.qweft.api.code.BlockCode;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.code.GppmShape;
import org.qweft.api.floor.Room;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.service.ErrorModel;
import org.qweft.api.service.HardwareModel;
import org.qweft.api.stores.CombHardware;
import org.qweft.api.stores.CombRound;

/**
 * The cost of a CSS store and of its port. All rounds are planned, and the error rates are the
 * code's own.
 */
final class CssCosts implements BlockCosts {
  /** The share of a depolarising fault on one qubit, and on two, that one basis sees. */
  private static final double OF_ONE = 2.0 / 3;

  private static final double OF_TWO = 12.0 / 15;

  /** A merged code, with the time and the failures of its d rounds. */
  private record Merged(CombHardware.Costs costs, double time, double error) {}

  private final CssCode code;
  private final HardwareModel.Machine machine;
  private final CombHardware combs;
  private final ErrorModel.Rates rates;
  private final ErrorModel.Store errors;
  private final CombHardware.Costs own;

  /**
   * The part of a round's idle noise that is added to p: as much as gives the same number of
   * faults.
   */
  private final double idleWeight;

  private final Memo<List<Integer>, CombHardware.Costs> rounds = new Memo<>(256);

  CssCosts(CssCode code, HardwareModel.Machine machine, ErrorModel.Rates rates) {
    this.code = code;
    this.machine = machine;
    this.rates = rates;
    combs =
        machine
            .combs()
            .orElseThrow(
                () ->
                    new InfeasibleException(
                        "This qweft.hardware.model has no times for "
                            + code.family()
                            + " stores."));
    errors =
        rates
            .store(code)
            .orElseThrow(
                () ->
                    new InputException(
                        code.parameters(),
                        "this code has no error rates. Sample it with 'qweft calibrate --code CODE -o DIR' and set qweft.calibration=DIR, or state a formula with qweft.error-model=formula, qweft.formula.prefactor and qweft.formula.threshold"));
    CombRound round = code.round();
    own = combs.costs(round);
    double gates =
        Arrays.stream(Basis.values())
            .flatMap(basis -> round.supports(basis).stream())
            .mapToInt(List::size)
            .sum();
    idleWeight = OF_ONE * round.atoms() / (OF_TWO * gates + round.atoms() - code.n());
  }

  @Override
  public BlockCode code() {
    return code;
  }

  @Override
  public long atoms() {
    return own.atoms();
  }

  @Override
  public int lines() {
    return Math.max(own.down().lines(), own.across().lines());
  }

  @Override
  public double round() {
    return own.round();
  }

  @Override
  public double decoding() {
    return own.decoding();
  }

  @Override
  public double errorRate() {
    return errorRate(own);
  }

  private double errorRate(CombHardware.Costs round) {
    return machine.errorRate()
        + rates.blockErasureWeight().orElse(idleWeight) * machine.lossRate()
        + idleWeight * round.idleNoise();
  }

  /** A grid has only the one code. */
  @Override
  public double threshold() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public double failurePerRound() {
    return errors.failurePerRound().applyAsDouble(errorRate());
  }

  /** A transfer is priced by the heaviest operator among the cells in use. */
  @Override
  public List<Port> ports(Demand demand) {
    int d = demand.patchDistance();
    int joined = code.heaviest(Basis.Z, demand.columns());
    CombHardware.Costs patch = rounds.get(List.of(d), key -> combs.costs(code.patch(d)));
    Merged join =
        merged(
            rounds.get(List.of(d, joined), key -> combs.costs(code.join(joined, d).round())),
            patch.atoms());
    double error =
        join.error()
            + code.d()
                * rates.gppmFactor()
                * demand.patchFailure().applyAsDouble(join.costs().idleNoise());
    double time = join.time() + join.costs().decoding();
    List<Room> rooms =
        List.of(
            new Room("port", Room.Kind.HOST, Room.Shape.ORDINARY, patch.down(), patch.across(), 0));
    Passage plain =
        new Passage(
            join.costs().atoms() - own.atoms(),
            rooms,
            store(join.costs(), join.costs()),
            0,
            0,
            time,
            error / time,
            Travellers.NONE);
    if (!demand.moves()) {
      return List.of(new Port(plain, plain));
    }
    int freed = code.heaviest(Basis.X, demand.columns());
    Merged release =
        merged(rounds.get(List.of(0, freed), key -> combs.costs(code.release(freed).round())), 0);
    double waiting =
        release.time() / patch.round() * demand.patchFailure().applyAsDouble(patch.idleNoise());
    return List.of(
        new Port(
            plain,
            new Passage(
                Math.max(plain.atoms(), patch.atoms() + release.costs().atoms() - own.atoms()),
                rooms,
                store(join.costs(), release.costs()),
                0,
                0,
                time + release.time(),
                (error + release.error() + waiting) / (time + release.time()),
                Travellers.NONE)));
  }

  /** A store's zone has room for its own round and for these merged ones. */
  private Room store(CombHardware.Costs first, CombHardware.Costs second) {
    return new Room(
        "store",
        Room.Kind.HOST,
        Room.Shape.ORDINARY,
        own.down().max(first.down()).max(second.down()),
        own.across().max(first.across()).max(second.across()),
        0);
  }

  /**
   * It fails as the store would at the merged round's idle noise, and more by the share of its
   * graph's atoms.
   */
  private Merged merged(CombHardware.Costs round, long patchAtoms) {
    return new Merged(
        round,
        round.load() + code.d() * round.round() + machine.readout(),
        code.d()
            * rates.gppmFactor()
            * errors.failurePerRound().applyAsDouble(errorRate(round))
            * (round.atoms() - patchAtoms)
            / own.atoms());
  }

  @Override
  public List<String> basis() {
    return Stream.of(
            List.of(
                code
                    + " is a "
                    + code.family()
                    + " code, whose round takes "
                    + Quantities.time(round())
                    + ". "
                    + code.origin()),
            errors.basis().apply(errorRate()),
            List.of(
                "Model: during a transfer the merged code fails as its store and its patch would, at the idle noise of its longer round."))
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public double rearrangement(InstructionKind kind) {
    throw onlyStores();
  }

  @Override
  public Ancilla gppm(GppmShape shape) {
    throw onlyStores();
  }

  @Override
  public Ancilla switchTo(BlockCosts other) {
    throw onlyStores();
  }

  private LimitException onlyStores() {
    return new LimitException(0, code + " can only store");
  }
}
