package org.qweft.atoms;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.moves.Clause;
import org.qweft.api.moves.Pattern;
import org.qweft.api.schedule.Basis;
import org.qweft.api.stores.CombRound;
import org.qweft.api.stores.Surgery;
import org.qweft.codes.BitMatrix;

/**
 * What the readouts of a {@link CombRound} mean. Its code has no product structure, so each check
 * is a pattern of its own.
 */
final class CombReadings {
  private final CombRound round;
  private final List<int[]> data;

  CombReadings(CombRound round) {
    this.round = round;
    data = places(CombWriter.data(round.data()));
  }

  private static List<int[]> places(List<Routine.Goal> goals) {
    return goals.stream()
        .flatMap(
            goal ->
                Arrays.stream(goal.ys())
                    .boxed()
                    .flatMap(y -> Arrays.stream(goal.xs()).mapToObj(x -> new int[] {x, y})))
        .toList();
  }

  /** Those places as one member. */
  private static Pattern member(List<int[]> places, Collection<Integer> numbers) {
    Pattern rows =
        new Pattern(
            numbers.stream()
                .map(places::get)
                .collect(
                    Collectors.groupingBy(
                        place -> place[1],
                        TreeMap::new,
                        Collectors.mapping(place -> place[0], Collectors.toList())))
                .entrySet()
                .stream()
                .map(
                    row ->
                        new Pattern.Term(List.of(row.getValue()), List.of(List.of(row.getKey()))))
                .toList());
    return numbers.isEmpty() ? Pattern.of(List.of(List.of()), List.of(List.of())) : rows;
  }

  Pattern data(Collection<Integer> qubits) {
    return member(data, qubits);
  }

  Pattern checks(Basis basis, Collection<Integer> numbers) {
    return member(places(CombWriter.checks(round, basis, 0)), numbers);
  }

  /** Every check of those bases is a detector. */
  List<Clause> detectors(List<Basis> known) {
    return known.stream()
        .flatMap(basis -> CombWriter.checks(round, basis, 0).stream())
        .map(goal -> Clause.detectors(goal.each()))
        .toList();
  }

  /** A round in which the checks of those bases have known values. */
  List<Clause> round(List<Basis> known) {
    List<Clause> all = new ArrayList<>(detectors(known));
    Stream.of(Basis.values())
        .forEach(basis -> all.addAll(flips(basis, BlockReadings.singles(data.size()))));
    return all;
  }

  /**
   * Returns the checks of that basis to +1, by Paulis of the other on sums of those sets of qubits.
   */
  List<Clause> flips(Basis basis, List<List<Integer>> free) {
    BitMatrix sets = BitMatrix.of(free, data.size());
    BitMatrix errors =
        BitMatrix.of(round.supports(basis), data.size())
            .times(sets.transpose())
            .preimages()
            .times(sets);
    List<int[]> atoms = places(CombWriter.checks(round, basis, 0));
    return IntStream.range(0, errors.rows())
        .filter(check -> !errors.support(check).isEmpty())
        .mapToObj(
            check ->
                Clause.flips(
                    member(atoms, List.of(check)),
                    basis.other().name(),
                    data(errors.support(check))))
        .toList();
  }

  /**
   * The readout that ends a surgery, of the qubits from that one on. An edge that reads 1 has the
   * measured Pauli on one of its ends, and so on all vertices beyond it in a tree from that root.
   */
  List<Clause> split(Surgery surgery, int firstRead, int root) {
    List<Clause> all = new ArrayList<>();
    round.supports(surgery.basis().other()).stream()
        .filter(support -> support.stream().allMatch(qubit -> qubit >= firstRead))
        .forEach(support -> all.add(Clause.detectors(data(support))));
    beyond(surgery, root, new HashSet<>(Set.of(root)), all);
    return all;
  }

  /** Returns the qubits of the vertex and of those that the tree reaches through it. */
  private List<Integer> beyond(Surgery surgery, int vertex, Set<Integer> seen, List<Clause> flips) {
    List<Integer> qubits = new ArrayList<>(List.of(surgery.vertices().get(vertex)));
    for (int edge = 0; edge < surgery.edges().size(); edge++) {
      Surgery.Edge ends = surgery.edges().get(edge);
      int other = ends.from() == vertex ? ends.to() : ends.to() == vertex ? ends.from() : vertex;
      if (seen.add(other)) {
        List<Integer> further = beyond(surgery, other, seen, flips);
        flips.add(
            Clause.flips(
                data(List.of(data.size() - surgery.edges().size() + edge)),
                surgery.basis().name(),
                data(further)));
        qubits.addAll(further);
      }
    }
    return qubits;
  }
}
