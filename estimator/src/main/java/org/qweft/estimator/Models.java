package org.qweft.estimator;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.code.BlockShape;
import org.qweft.api.code.Code;
import org.qweft.api.code.GppmShape;
import org.qweft.api.service.CodeFamily;
import org.qweft.api.service.ErrorModel;
import org.qweft.api.service.GadgetModel;
import org.qweft.api.service.HardwareModel;
import org.qweft.api.service.MagicStateSource;
import org.qweft.api.service.Service;
import org.qweft.api.service.Services;

/** The services and settings that one request is priced with. */
final class Models {
  /**
   * What one GPPM, or one switch, needs beside its blocks.
   *
   * @param making the time to make the ancilla, away from the data
   * @param round the longest syndrome round among the blocks that it makes
   * @param lines the longest side among them
   * @param failurePerRound of all of them together
   */
  record Ancilla(
      long atoms,
      double making,
      double round,
      double decoding,
      double error,
      double failurePerRound,
      int lines,
      boolean masked) {
    static final Ancilla NONE = new Ancilla(0, 0, 0, 0, 0, 0, 0, false);

    Ancilla with(double making, double error, boolean masked) {
      return new Ancilla(atoms, making, round, decoding, error, failurePerRound, lines, masked);
    }
  }

  private record Key(Code code, Object detail) {}

  final Settings settings;
  final HardwareModel.Machine machine;
  final ErrorModel.Rates errors;
  final MagicStateSource magic;
  final Objective objective;
  final Limits limits;
  final boolean samples;
  final Map<String, String> names = new TreeMap<>();
  private final Optional<Code> fixedCode;
  private final GadgetModel gadgets;
  final Services services;
  private final List<CodeFamily> families;
  private final Map<Key, Ancilla> ancillas = new ConcurrentHashMap<>();

  Models(Settings settings, Services services) {
    this(settings, services, UnaryOperator.identity());
  }

  private Models(Settings settings, Services services, UnaryOperator<ErrorModel.Rates> change) {
    this.settings = settings;
    this.services = services;
    machine = choose(services, HardwareModel.class, Options.HARDWARE, "hardware").machine(settings);
    errors =
        change.apply(
            choose(services, ErrorModel.class, Options.ERROR_MODEL, "errors").rates(settings));
    magic = choose(services, MagicStateSource.class, Options.MAGIC, "magicStates");
    gadgets = services.first(GadgetModel.class);
    families = services.all(CodeFamily.class);
    objective = Objective.of(settings);
    limits = Limits.of(settings);
    samples = settings.get(Options.SEARCH).equals("sampled");
    String code = settings.get(Options.CODE);
    fixedCode =
        code.equals("auto")
            ? Optional.empty()
            : Optional.of(CodeFamily.named(families, code, Options.CODE.key()));
    names.put("gadgets", gadgets.name());
    names.put("strategy", settings.get(Options.STRATEGY));
  }

  /** The same models with other error rates. */
  Models under(ErrorModel.Rates rates) {
    return new Models(settings, services, chosen -> rates);
  }

  private <T extends Service> T choose(
      Services services, Class<T> kind, Property<String> property, String label) {
    names.put(label, settings.get(property));
    return services.named(kind, settings.get(property), property.key());
  }

  List<Integer> sides() {
    return fixedCode
        .map(code -> List.of(code.side()))
        .orElseGet(
            () ->
                families.stream()
                    .flatMap(family -> family.sides().stream())
                    .distinct()
                    .sorted()
                    .toList());
  }

  Optional<Code> fixedCode() {
    return fixedCode;
  }

  /**
   * The smallest code of each distance, lazily, as long as the larger ones still fail less often.
   */
  Iterable<Code> ladder(int side) {
    return ladder(distance -> smallest(side, distance));
  }

  /** The same for blocks of surface-code patches. */
  Iterable<Code> patchLadder(int side) {
    return ladder(
        distance ->
            families.stream()
                .flatMap(family -> family.patches(side, distance).stream())
                .findFirst());
  }

  /** The kinds of code that a factory's level may take. */
  List<Iterable<Code>> factoryLadders(int side) {
    return settings.get(Options.FACTORY_CODES).equals("hgp")
        ? List.of(ladder(side))
        : List.of(ladder(side), patchLadder(side));
  }

  private Iterable<Code> ladder(IntFunction<Optional<Code>> from) {
    int limit = settings.get(Options.MAX_DISTANCE);
    return () ->
        Stream.iterate(
                from.apply(1), Optional::isPresent, last -> from.apply(last.orElseThrow().d() + 1))
            .map(Optional::orElseThrow)
            .takeWhile(
                code ->
                    code.d() <= limit
                        && (code.d() < 10
                            || errorRate(code)
                                < (code.isPatches()
                                    ? settings.get(Options.SURFACE_THRESHOLD)
                                    : errors.threshold())))
            .iterator();
  }

  private Optional<Code> smallest(int side, int distance) {
    return families.stream()
        .flatMap(family -> family.smallest(side, distance).stream())
        .min(Comparator.comparingLong(Code::n));
  }

  double failurePerRound(Code code) {
    return failurePerRound(code, code.shape());
  }

  /**
   * An ancilla keeps the code's distance and has no more logical qubits, but idles through its own
   * longer rounds.
   */
  private double failurePerRound(Code code, BlockShape shape) {
    double rate = errorRate(code, shape);
    // Patches fail as the baselines' do, whose formula is for d rounds.
    return code.isPatches()
        ? Math.min(
            1,
            code.k()
                * settings.get(Options.SURFACE_PREFACTOR)
                * Math.pow(
                    rate / settings.get(Options.SURFACE_THRESHOLD), Math.ceil(code.d() / 2.0))
                / code.d())
        : errors.failurePerRound(code, rate);
  }

  /** The error rate of a gate in the code's rounds, with idle noise. */
  double errorRate(Code code) {
    return errorRate(code, code.shape());
  }

  private double errorRate(Code code, BlockShape shape) {
    return machine.errorRate()
        + (code.isPatches() ? 0.25 : errors.idleWeight(code)) * machine.idleNoise(shape);
  }

  /** A surface code's idle noise is spread over its four layers. */
  double surfaceErrorRate() {
    return machine.errorRate() + machine.surfaceIdleNoise() / 4;
  }

  List<MagicStateSource.Cultivated> cultivated() {
    return magic.cultivated(machine.errorRate(), settings);
  }

  double injectionFactor() {
    double set = settings.get(Options.INJECTION);
    return set > 0 ? set : errors.injectionFactor();
  }

  Ancilla gppm(Code code, GppmShape shape) {
    return ancillas.computeIfAbsent(
        new Key(code, shape),
        key -> {
          List<BlockShape> blocks = gadgets.gppm(code, shape);
          Ancilla plain = together(blocks, Collections.nCopies(blocks.size(), code));
          boolean masked = blocks.size() > 1;
          return plain.with(
              plain.making() + (masked ? Math.max(plain.round(), machine.readout()) : 0),
              plain.error(),
              masked);
        });
  }

  Ancilla codeSwitch(Code from, Code to) {
    return ancillas.computeIfAbsent(
        new Key(from, to),
        key -> {
          List<BlockShape> blocks = new ArrayList<>(gadgets.codeSwitch(from, to));
          Ancilla made = together(blocks, List.of(from, to, from.d() < to.d() ? from : to));
          double making = Math.max(made.making(), to.d() * machine.round(to.shape()));
          // The block between has a factor of each code, so it may fail as the other one does too.
          Code other = from.d() < to.d() ? to : from;
          double mixed =
              from.isPatches() == to.isPatches()
                  ? 0
                  : (other.d() + 1) * failurePerRound(other, blocks.get(2));
          return made.with(
              making, made.error() + mixed + (to.d() + 1) * failurePerRound(to), false);
        });
  }

  /** Each block runs d rounds of its own code, and one more once it has been used. */
  private Ancilla together(List<BlockShape> blocks, List<Code> codes) {
    Ancilla sum = Ancilla.NONE;
    for (int i = 0; i < blocks.size(); i++) {
      BlockShape block = blocks.get(i);
      int rounds = codes.get(i).d();
      double round = machine.round(block);
      double failure = errors.gppmFactor() * failurePerRound(codes.get(i), block);
      sum =
          new Ancilla(
              sum.atoms() + machine.atoms(block),
              Math.max(sum.making(), machine.load(block) + rounds * round),
              Math.max(sum.round(), round),
              Math.max(sum.decoding(), machine.decoding(block)),
              sum.error() + (rounds + 1) * failure,
              sum.failurePerRound() + failure,
              Math.max(sum.lines(), block.lines()),
              false);
    }
    return sum;
  }
}
