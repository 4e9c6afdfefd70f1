package org.qweft.stim;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qweft.api.internal.patches.RotatedCode;
import org.qweft.api.schedule.Basis;

/**
 * The stabilisers of a patch half-way through a round, when its data and inner checks hold the
 * unrotated code. Each inner check has two of them: one that its reset began, and one that its
 * readout will end. An outer check has one, and its own atom is then on its own.
 */
final class MidRoundCode {
  /**
   * A stabiliser, by its basis and its atoms. Data come first, and then the checks in their order.
   */
  private record Face(Basis basis, Set<Integer> atoms) {}

  final RotatedCode code;

  /** The atom that a transposition exchanges with each; an outer check stays. */
  final int[] mirrors;

  /**
   * For check c, face 2c was begun and face 2c + 1 will be ended. This is each face's mirror, or
   * -1.
   */
  final int[] mirrorFaces;

  private final List<Face> faces = new ArrayList<>();

  MidRoundCode(int d) {
    code = new RotatedCode(d);
    Map<List<Integer>, Integer> inner = new HashMap<>();
    IntStream.range(0, code.checks.size())
        .forEach(
            c ->
                inner.put(
                    List.of(code.checks.get(c).row(), code.checks.get(c).column()), d * d + c));
    mirrors =
        IntStream.range(0, 2 * d * d - 1)
            .map(
                atom ->
                    atom < d * d
                        ? atom % d * d + atom / d
                        : isInCode(atom)
                            ? inner.getOrDefault(
                                List.of(
                                    code.checks.get(atom - d * d).column(),
                                    code.checks.get(atom - d * d).row()),
                                -1)
                            : atom)
            .toArray();
    List<int[]> layers = IntStream.range(0, RotatedCode.LAYERS).mapToObj(this::cnots).toList();
    for (int c = 0; c < code.checks.size(); c++) {
      faces.add(spread(c, layers.get(0), layers.get(1)));
      faces.add(spread(c, layers.get(3), layers.get(2)));
    }
    Map<Face, Integer> numbers = new HashMap<>();
    IntStream.range(0, faces.size()).forEach(face -> numbers.put(faces.get(face), face));
    mirrorFaces =
        faces.stream()
            .mapToInt(
                face ->
                    face.atoms().isEmpty()
                        ? -1
                        : requireNonNull(
                            numbers.get(
                                new Face(
                                    face.basis().other(),
                                    face.atoms().stream()
                                        .map(atom -> mirrors[atom])
                                        .collect(Collectors.toSet())))))
            .toArray();
  }

  /** Whether the atom is a data qubit or an inner check. */
  boolean isInCode(int atom) {
    return atom < code.d * code.d || code.isInner(code.checks.get(atom - code.d * code.d));
  }

  /**
   * The data and then the inner checks, each row by row, as a port lists an unrotated patch's
   * qubits.
   */
  int[] unrotated() {
    return IntStream.concat(
            IntStream.range(0, code.d * code.d),
            IntStream.range(0, code.checks.size())
                .filter(c -> code.isInner(code.checks.get(c)))
                .boxed()
                .sorted(
                    Comparator.comparingInt(
                        c -> code.checks.get(c).row() * code.d + code.checks.get(c).column()))
                .mapToInt(c -> code.d * code.d + c))
        .toArray();
  }

  /** The first data qubit of a face, by which a port numbers it. */
  int corner(int face) {
    return Collections.min(faces.get(face).atoms());
  }

  Basis basis(int face) {
    return code.checks.get(face / 2).basis();
  }

  /** One layer's controls and targets, in turn. */
  int[] cnots(int layer) {
    return IntStream.range(0, code.checks.size())
        .flatMap(
            c -> {
              int data = code.partner(code.checks.get(c), layer);
              int check = code.d * code.d + c;
              return data < 0
                  ? IntStream.empty()
                  : code.checks.get(c).basis() == Basis.X
                      ? IntStream.of(check, data)
                      : IntStream.of(data, check);
            })
        .toArray();
  }

  /** What the check's own Pauli becomes in two layers, without the outer checks. */
  private Face spread(int check, int[]... layers) {
    Basis basis = code.checks.get(check).basis();
    int from = basis == Basis.X ? 0 : 1;
    BitSet atoms = new BitSet();
    atoms.set(code.d * code.d + check);
    for (int[] pairs : layers) {
      for (int i = 0; i < pairs.length; i += 2) {
        if (atoms.get(pairs[i + from])) {
          atoms.flip(pairs[i + 1 - from]);
        }
      }
    }
    return new Face(
        basis, atoms.stream().filter(this::isInCode).boxed().collect(Collectors.toSet()));
  }
}
