package org.qweft.estimator.family;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.qweft.api.code.BlockCosts;
import org.qweft.api.code.BlockShape;
import org.qweft.api.code.Code;
import org.qweft.api.code.GppmShape;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.service.ErrorModel;
import org.qweft.api.service.GadgetModel;
import org.qweft.api.service.HardwareModel;
import org.qweft.estimator.goal.SurfaceErrors;

/** The cost of a hypergraph-product block, and of the ancillas and masks of its gadgets. */
final class ProductCosts implements BlockCosts {
  private final Code code;
  private final HardwareModel.Machine machine;
  private final ErrorModel.Rates rates;
  private final SurfaceErrors surface;
  private final GadgetModel gadgets;
  private final double round;
  private final double failurePerRound;
  private final Map<GppmShape, Ancilla> ancillas = new ConcurrentHashMap<>();
  private final Map<BlockCosts, Ancilla> switches = new ConcurrentHashMap<>();

  ProductCosts(
      Code code,
      HardwareModel.Machine machine,
      ErrorModel.Rates rates,
      SurfaceErrors surface,
      GadgetModel gadgets) {
    this.code = code;
    this.machine = machine;
    this.rates = rates;
    this.surface = surface;
    this.gadgets = gadgets;
    round = machine.round(code.shape());
    failurePerRound = failurePerRound(code.shape());
  }

  @Override
  public Code code() {
    return code;
  }

  @Override
  public long atoms() {
    return machine.atoms(code.shape());
  }

  @Override
  public int lines() {
    return code.shape().lines();
  }

  @Override
  public double round() {
    return round;
  }

  @Override
  public double decoding() {
    return machine.decoding(code.shape());
  }

  @Override
  public double rearrangement(InstructionKind kind) {
    return switch (kind) {
      case H_SWAP -> machine.hSwap(code.shape());
      case CZ_S -> machine.czS(code.shape());
      case TRANSLATE -> machine.translation(code);
      default -> throw new IllegalArgumentException(kind + " is no rearrangement");
    };
  }

  @Override
  public double errorRate() {
    return errorRate(code.shape());
  }

  private double errorRate(BlockShape shape) {
    return machine.errorRate()
        + (code.isPatches() ? SurfaceErrors.IDLE_WEIGHT : rates.idleWeight(code))
            * machine.idleNoise(shape);
  }

  @Override
  public double threshold() {
    return code.isPatches() ? surface.threshold() : rates.threshold();
  }

  @Override
  public double failurePerRound() {
    return failurePerRound;
  }

  /**
   * An ancilla keeps the code's distance and has no more logical qubits, but idles through its own
   * longer rounds.
   */
  private double failurePerRound(BlockShape shape) {
    return code.isPatches()
        ? Math.min(1, surface.perCycle(code.k(), code.d(), errorRate(shape)) / code.d())
        : rates.failurePerRound(code, errorRate(shape));
  }

  @Override
  public List<String> basis() {
    return code.isPatches()
        ? List.of("Model: surface patches fail by the baselines' formula.")
        : rates.basis(code, errorRate());
  }

  @Override
  public Ancilla gppm(GppmShape shape) {
    return ancillas.computeIfAbsent(
        shape,
        key -> {
          List<BlockShape> blocks = gadgets.gppm(code, shape);
          Ancilla plain = together(blocks, Collections.nCopies(blocks.size(), this));
          boolean masked = blocks.size() > 1;
          return with(
              plain,
              plain.making() + (masked ? Math.max(plain.round(), machine.readout()) : 0),
              plain.error(),
              masked);
        });
  }

  @Override
  public Ancilla switchTo(BlockCosts other) {
    return switches.computeIfAbsent(other, key -> switchTo((ProductCosts) other));
  }

  private Ancilla switchTo(ProductCosts to) {
    List<BlockShape> blocks = gadgets.codeSwitch(code, to.code);
    boolean grows = code.d() < to.code.d();
    Ancilla made = together(blocks, List.of(this, to, grows ? this : to));
    // The block between has a factor of each code, so it may fail as the larger one does too.
    ProductCosts larger = grows ? to : this;
    double mixed =
        code.isPatches() == to.code.isPatches()
            ? 0
            : (larger.code.d() + 1) * larger.failurePerRound(blocks.get(2));
    return with(
        made,
        Math.max(made.making(), to.code.d() * to.round),
        made.error() + mixed + (to.code.d() + 1) * to.failurePerRound,
        false);
  }

  /** Each block runs d rounds of its own code, and one more once it has been used. */
  private Ancilla together(List<BlockShape> blocks, List<ProductCosts> codes) {
    Ancilla sum = Ancilla.NONE;
    for (int i = 0; i < blocks.size(); i++) {
      BlockShape block = blocks.get(i);
      int rounds = codes.get(i).code.d();
      double own = machine.round(block);
      double failure = rates.gppmFactor() * codes.get(i).failurePerRound(block);
      sum =
          new Ancilla(
              sum.atoms() + machine.atoms(block),
              Math.max(sum.making(), machine.load(block) + rounds * own),
              Math.max(sum.round(), own),
              Math.max(sum.decoding(), machine.decoding(block)),
              sum.error() + (rounds + 1) * failure,
              sum.failurePerRound() + failure,
              Math.max(sum.lines(), block.lines()),
              false);
    }
    return sum;
  }

  private static Ancilla with(Ancilla old, double making, double error, boolean masked) {
    return new Ancilla(
        old.atoms(),
        making,
        old.round(),
        old.decoding(),
        error,
        old.failurePerRound(),
        old.lines(),
        masked);
  }
}
