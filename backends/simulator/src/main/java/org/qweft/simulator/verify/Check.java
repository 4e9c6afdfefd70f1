package org.qweft.simulator.verify;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.LimitException;
import org.qweft.api.program.Algorithm;
import org.qweft.api.program.Gate;
import org.qweft.api.program.Program;
import org.qweft.api.program.Register;
import org.qweft.api.program.Site;
import org.qweft.api.program.Statement;

/** The checks of one sample of 64 branches. Each throws a {@link Fault} if it fails. */
final class Check {
  /**
   * The written program runs with so many sequences of outcomes. Each second one negates the one
   * before.
   */
  static final int SEQUENCES = 4;

  /** A value that has been the same with so many more sequences is taken not to depend on them. */
  private static final int CONFIRMATIONS = 24;

  static final double TOLERANCE = 1e-6;

  private final Program program;
  private final long seed;
  private final long maxSteps;
  private final Optional<Examples> examples;
  private final Walk first;
  private @Nullable BitSet holdingOutcomes;

  /** Follows the written program once. It must end without its readout. */
  Check(Program program, Optional<Algorithm.Arithmetic> arithmetic, long seed, long maxSteps) {
    examples = arithmetic.map(own -> new Examples(own, seed));
    this.program = program;
    this.seed = seed;
    this.maxSteps = maxSteps;
    first = walk(outcomes(0)).run();
  }

  int inputs() {
    return first.inputs.cardinality();
  }

  /** Checks the work qubits, and that no sign and no value rests on an outcome. */
  void written() {
    requireCleanWork(first);
    for (int sequence = 1; sequence < SEQUENCES; sequence++) {
      Walk other = walk(outcomes(sequence)).run();
      requireCleanWork(other);
      if (difference(other).isPresent()) {
        throw blame(sequence, other);
      }
    }
    examples.ifPresent(own -> own.check(first));
  }

  private void requireCleanWork(Walk walk) {
    BitSet free = new BitSet();
    program.registers().stream()
        .filter(own -> own.use() != Register.Use.WORK)
        .forEach(own -> free.set(own.first(), own.first() + own.size()));
    OptionalInt line =
        IntStream.range(0, program.qubits())
            .filter(
                qubit ->
                    !free.get(qubit)
                        && (walk.state.values(qubit) != 0 || !walk.state.isPlain(qubit)))
            .map(walk::lastLine)
            .min();
    if (line.isPresent()) {
      throw new Fault(line.getAsInt(), "a work qubit is last changed here, and does not end in 0");
    }
  }

  /** A qubit may end with an outcome, or its opposite, if it does so in all branches alike. */
  private Optional<String> difference(Walk other) {
    for (int qubit = 0; qubit < program.qubits(); qubit++) {
      long differs = first.state.values(qubit) ^ other.state.values(qubit);
      if (differs != 0 && differs != Branches.ALL) {
        return Optional.of("the value of " + name(qubit));
      }
    }
    return hasSameSigns(first, other) ? Optional.empty() : Optional.of("a sign between branches");
  }

  private static boolean hasSameSigns(Walk one, Walk other) {
    return IntStream.range(1, Branches.COUNT)
        .allMatch(
            branch ->
                Math.abs(
                        Math.IEEEremainder(
                            one.state.phase(branch) - other.state.phase(branch), 2 * Math.PI))
                    < TOLERANCE);
  }

  /**
   * Finds a measurement whose outcome matters, by bisection: the sequences agree if the first so
   * many outcomes are the other's, and differ with one more.
   */
  private Fault blame(int sequence, Walk other) {
    LongFunction<Walk> mixed =
        count -> walk(number -> outcomes(number < count ? sequence : 0).test(number));
    long agrees = 0;
    long differs = other.measurements;
    while (differs - agrees > 1) {
      long middle = (agrees + differs) / 2;
      if (difference(mixed.apply(middle).run()).isPresent()) {
        differs = middle;
      } else {
        agrees = middle;
      }
    }
    Walk culprit = mixed.apply(differs);
    culprit.sought = agrees;
    String what = difference(culprit.run()).orElse("the result");
    return new Fault(
        culprit.found.line(),
        what
            + " depends on the outcome of this measurement in X: its correction is missing or wrong");
  }

  /** The program with a measurement of every qubit at its end, in the slots after its own. */
  Program readOut() {
    List<Statement> body = new ArrayList<>(program.body());
    Walk turned = walk(outcomes(0)).run();
    for (int qubit = 0; qubit < program.qubits(); qubit++) {
      // A closing H belongs to the readout, and is undone.
      if (!turned.state.isPlain(qubit)) {
        turned.state.apply(Unitary.H, qubit);
        body.add(new Statement.Apply(Gate.H, List.of(qubit), Site.NONE));
      }
      if (!turned.state.isPlain(qubit)) {
        throw new LimitException(
            turned.lastLine(qubit),
            name(qubit) + " ends in no basis state of Z or X, which verify needs");
      }
      body.add(new Statement.Measure(qubit, program.slots() + qubit, Site.NONE));
    }
    return new Program(
        program.qubits(),
        program.registers().stream().map(this::marked).toList(),
        program.slots() + program.qubits(),
        List.of(),
        body,
        program.notes(),
        Optional.empty());
  }

  /**
   * A compiler that knows an input to be in + may use that, in ways that hold for the whole
   * superposition but for no single branch.
   */
  private Register marked(Register own) {
    return first.inputs.get(own.first(), own.first() + own.size()).isEmpty()
        ? own
        : new Register(own.name(), own.first(), own.size(), Register.Use.INPUT);
  }

  /** Compares the gates that a machine has made of {@link #readOut} with that program itself. */
  void placed(Program readOut, Program placed) {
    Walk expected = new Walk(readOut, draws(outcomes(0)), Optional.empty(), maxSteps).run();
    for (int sequence = 0; sequence < 2; sequence++) {
      Walk walk =
          new Walk(placed, draws(outcomes(sequence)), Optional.of(first.inputs), Long.MAX_VALUE)
              .run();
      for (int qubit = 0; qubit < program.qubits(); qubit++) {
        long differs = expected.state.values(qubit) ^ walk.measured(program.slots() + qubit);
        if (differs != 0 && (differs != Branches.ALL || !holdsOutcome(qubit))) {
          throw new Fault(
              first.lastLine(qubit),
              name(qubit) + " is last changed here, and the compiled gates give it another value");
        }
      }
      if (!hasSameSigns(expected, walk)) {
        throw new Fault(
            0, "the compiled gates give the branches other signs than the written ones do");
      }
    }
  }

  private boolean holdsOutcome(int qubit) {
    if (holdingOutcomes == null) {
      BitSet own = new BitSet();
      for (int sequence = 1; sequence <= CONFIRMATIONS; sequence++) {
        Branches state = walk(outcomes(2 * sequence)).run().state;
        IntStream.range(0, program.qubits())
            .filter(each -> state.values(each) != first.state.values(each))
            .forEach(own::set);
      }
      holdingOutcomes = own;
    }
    return holdingOutcomes.get(qubit);
  }

  private String name(int qubit) {
    return program.registers().stream()
        .filter(own -> own.first() <= qubit && qubit < own.first() + own.size())
        .map(own -> own.name() + "[" + (qubit - own.first()) + "]")
        .findFirst()
        .orElse("a work qubit");
  }

  private Walk walk(LongPredicate outcomes) {
    return new Walk(program, draws(outcomes), Optional.empty(), maxSteps);
  }

  private Walk.Draws draws(LongPredicate outcomes) {
    return new Walk.Draws(
        qubit -> examples.map(own -> own.before(qubit)).orElseGet(() -> random(-1, qubit)),
        outcomes,
        name -> (int) random(-2, name.hashCode()) & 1);
  }

  private LongPredicate outcomes(int sequence) {
    return number -> ((random(sequence / 2, number) ^ sequence) & 1) == 1;
  }

  /**
   * Any number of a stream can be drawn at any time, so a run can be repeated with some changed.
   */
  private long random(int stream, long number) {
    return new SplittableRandom(new SplittableRandom(seed + stream).nextLong() + number).nextLong();
  }
}
