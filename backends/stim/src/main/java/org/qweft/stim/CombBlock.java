package org.qweft.stim;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.schedule.Basis;
import org.qweft.api.stores.CombRound;
import org.qweft.gadgets.Circuit;
import org.qweft.gadgets.Parity;
import org.qweft.gadgets.Processor;

/**
 * Qubits that run a {@link CombRound} in a physical circuit, and what their checks should read.
 * Blocks can be merged and split again.
 */
final class CombBlock {
  /** A check's qubit, and its latest outcome: null while that is random. */
  static final class Check {
    final int qubit;
    @Nullable Parity expected;

    Check(int qubit, @Nullable Parity expected) {
      this.qubit = qubit;
      this.expected = expected;
    }

    Parity known() {
      return requireNonNull(expected);
    }
  }

  final List<Integer> data;
  private final List<Check> xChecks;
  private final List<Check> zChecks;

  CombBlock(List<Integer> data, List<Check> xChecks, List<Check> zChecks) {
    this.data = data;
    this.xChecks = xChecks;
    this.zChecks = zChecks;
  }

  /** Resets so many qubits in that basis, which settles the checks of that basis. */
  static CombBlock fresh(
      Circuit circuit, Processor owner, Basis basis, int qubits, ToIntFunction<Basis> checks) {
    int[] data = owner.claim(qubits);
    circuit.reset(basis, data);
    Function<Basis, List<Check>> made =
        own ->
            Arrays.stream(owner.claim(checks.applyAsInt(own)))
                .mapToObj(qubit -> new Check(qubit, own == basis ? Parity.ZERO : null))
                .toList();
    return new CombBlock(
        Arrays.stream(data).boxed().toList(), made.apply(Basis.X), made.apply(Basis.Z));
  }

  static CombBlock fresh(Circuit circuit, Processor owner, Basis basis, CombRound round) {
    return fresh(
        circuit,
        owner,
        basis,
        CombRound.size(round.data()),
        own -> CombRound.size(round.checks(own)));
  }

  List<Check> checks(Basis basis) {
    return basis == Basis.X ? xChecks : zChecks;
  }

  int[] dataQubits() {
    return data.stream().mapToInt(qubit -> qubit).toArray();
  }

  int[] checkQubits() {
    return Stream.concat(xChecks.stream(), zChecks.stream())
        .mapToInt(check -> check.qubit)
        .toArray();
  }

  /** It shares its checks with both parts. */
  CombBlock with(CombBlock other) {
    return new CombBlock(
        joined(data, other.data), joined(xChecks, other.xChecks), joined(zChecks, other.zChecks));
  }

  private static <T> List<T> joined(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  void run(Circuit circuit, CombRound round, int count) {
    round(circuit, round);
    if (count > 1) {
      int later = circuit.repeat(count - 1, () -> round(circuit, round));
      joined(xChecks, zChecks)
          .forEach(
              check ->
                  check.expected =
                      Parity.of(
                          check.known().measurements().map(measurement -> measurement + later)));
    }
  }

  private void round(Circuit circuit, CombRound round) {
    Function<Basis, int[]> qubits =
        basis -> checks(basis).stream().mapToInt(check -> check.qubit).toArray();
    Arrays.stream(Basis.values()).forEach(basis -> circuit.reset(basis, qubits.apply(basis)));
    List<List<CombRound.Contact>> xs = round.contacts(Basis.X);
    List<List<CombRound.Contact>> zs = round.contacts(Basis.Z);
    int[] all =
        IntStream.concat(Arrays.stream(dataQubits()), Arrays.stream(checkQubits())).toArray();
    for (int pulse = 0; pulse < xs.size(); pulse++) {
      circuit.apply(
          Circuit.Operation.CX,
          IntStream.concat(
                  xs.get(pulse).stream()
                      .flatMapToInt(
                          contact ->
                              IntStream.of(
                                  xChecks.get(contact.check()).qubit, data.get(contact.qubit()))),
                  zs.get(pulse).stream()
                      .flatMapToInt(
                          contact ->
                              IntStream.of(
                                  data.get(contact.qubit()), zChecks.get(contact.check()).qubit)))
              .toArray());
      circuit.idleCombs(round, all);
      circuit.tick();
    }
    for (Basis basis : Basis.values()) {
      int next = circuit.measure(basis, qubits.apply(basis));
      for (Check check : checks(basis)) {
        Parity now = Parity.of(IntStream.of(next++));
        if (check.expected != null) {
          circuit.detector(check.expected.plus(now));
        }
        check.expected = now;
      }
    }
  }

  /**
   * Reads the data out, and compares each check of that basis. Returns the number of the first
   * qubit's measurement.
   */
  int measure(Circuit circuit, CombRound round, Basis basis) {
    int first = circuit.measure(basis, dataQubits());
    Iterator<Check> checks = checks(basis).iterator();
    round
        .supports(basis)
        .forEach(support -> circuit.detector(sum(first, support).plus(checks.next().known())));
    return first;
  }

  /** The parity of these places in a readout. */
  static Parity sum(int first, List<Integer> places) {
    return Parity.of(places.stream().mapToInt(place -> first + place));
  }
}
