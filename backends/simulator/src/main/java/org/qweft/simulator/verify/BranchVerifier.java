package org.qweft.simulator.verify;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.InputException;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.internal.calls.BasisMaps;
import org.qweft.api.internal.calls.RunLengths;
import org.qweft.api.program.Algorithm;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Program;
import org.qweft.api.program.Register;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;
import org.qweft.api.service.Verifier;

/** Verifies reversible arithmetic of any width, on sampled branches. */
@Component
public final class BranchVerifier implements Verifier {
  /**
   * A fault deep in a lookup shows on few inputs, so more samples are drawn while they are quick.
   */
  private static final int MOST_FREE_SAMPLES = 64;

  private static final double FREE_STEPS = 2e6;

  private static final Property<Integer> BRANCHES =
      Property.count(
          "qweft.verify.branches",
          "64",
          Branches.COUNT,
          "the fewest basis states that verify follows; a short program gets up to 4,096");
  private static final Property<String> INPUTS =
      Property.text(
          "qweft.verify.inputs",
          "",
          "the registers that verify fills at random, with commas between; empty for those of a kickmix file");
  private static final Property<Integer> MAX_STEPS =
      Property.count(
          "qweft.verify.max-steps",
          "1000000000",
          1,
          "the most steps in one run that verify follows");

  @Override
  public String name() {
    return "branches";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(BRANCHES, INPUTS, MAX_STEPS);
  }

  @Override
  public Verdict verify(
      Program written, UnaryOperator<Program> compile, long seed, Settings settings) {
    return verify(written, Optional.empty(), compile, seed, settings);
  }

  @Override
  public Verdict verify(
      Algorithm.Arithmetic arithmetic,
      UnaryOperator<Program> compile,
      long seed,
      Settings settings) {
    if (!settings.get(INPUTS).isEmpty()) {
      throw new InputException(INPUTS.key(), "an algorithm chooses its own inputs");
    }
    Verdict verdict =
        verify(arithmetic.program(), Optional.of(arithmetic), compile, seed, settings);
    return verdict.isRight()
        ? new Verdict(
            true,
            0,
            verdict.message()
                + " They equal the classical arithmetic of "
                + arithmetic.scope()
                + ".")
        : verdict;
  }

  private static Verdict verify(
      Program written,
      Optional<Algorithm.Arithmetic> arithmetic,
      UnaryOperator<Program> compile,
      long seed,
      Settings settings) {
    BasisMaps.requireGates(written);
    int maxSteps = settings.get(MAX_STEPS);
    double steps = new RunLengths().of(written.body());
    if (steps > maxSteps) {
      throw Walk.tooLong(0, maxSteps);
    }
    Program program =
        written.withBody(
            Stream.concat(
                    opening(written, settings), BasisMaps.withoutReadout(written.body()).stream())
                .toList());
    int samples =
        Math.max(
            (settings.get(BRANCHES) - 1) / Branches.COUNT + 1,
            (int) Math.min(MOST_FREE_SAMPLES, FREE_STEPS / (steps + written.qubits())));
    LongFunction<Check> sample =
        number ->
            new Check(
                program, arithmetic, new SplittableRandom(seed + number).nextLong(), maxSteps);
    try {
      LongStream.range(0, samples).mapToObj(sample).forEach(Check::written);
      Check first = sample.apply(0);
      Program readOut = first.readOut();
      Program placed = compile.apply(readOut);
      LongStream.range(0, samples).mapToObj(sample).forEach(check -> check.placed(readOut, placed));
      return new Verdict(
          true,
          0,
          first.inputs() == 0
              ? "The compiled gates give the right values on the program's one basis state. It has no input in superposition, so no sign was tested: open with H gates, or set "
                  + INPUTS.key()
                  + "."
              : "Values, work qubits and signs are right on "
                  + (long) samples * Branches.COUNT
                  + " sampled states of "
                  + first.inputs()
                  + " input qubits, as written and as compiled.");
    } catch (Fault e) {
      return new Verdict(false, e.line, String.valueOf(e.getMessage()));
    }
  }

  /**
   * An H on each qubit of the input registers. The barrier keeps it from being part of a Toffoli.
   */
  private static Stream<Statement> opening(Program program, Settings settings) {
    List<String> names =
        Arrays.stream(settings.get(INPUTS).split(","))
            .map(String::strip)
            .filter(name -> !name.isEmpty())
            .toList();
    for (String name : names) {
      if (program.registers().stream().noneMatch(own -> own.name().equals(name))) {
        throw new InputException(INPUTS.key(), "the program has no register " + name);
      }
    }
    return program.registers().stream()
        .filter(
            own -> names.isEmpty() ? own.use() == Register.Use.INPUT : names.contains(own.name()))
        .flatMap(own -> IntStream.range(own.first(), own.first() + own.size()).boxed())
        .flatMap(
            qubit ->
                Stream.of(Gate.H, Gate.BARRIER)
                    .map(gate -> new Statement.Apply(gate, List.of(qubit), Site.NONE)));
  }
}
