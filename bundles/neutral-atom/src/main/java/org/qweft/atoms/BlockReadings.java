package org.qweft.atoms;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qweft.api.moves.Clause;
import org.qweft.api.moves.Pattern;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.codes.BitMatrix;

/**
 * The checks and logical operators of an HGP block as patterns of traps, and what its readouts
 * mean. After each round the frame gets a <em>pure error</em> for each check that read 1: a Pauli
 * that flips that check alone. So, seen through the frame, every check of a block is +1.
 */
record BlockReadings(Block block) {
  private BitMatrix matrix(int axis) {
    return block.code().factors().get(axis).code().checks();
  }

  private static List<List<Integer>> rows(BitMatrix matrix) {
    return IntStream.range(0, matrix.rows()).mapToObj(matrix::support).toList();
  }

  static List<List<Integer>> singles(int count) {
    return IntStream.range(0, count).mapToObj(List::of).toList();
  }

  /** The crossings of a sector's lines, by their numbers along that axis and along the other. */
  Pattern at(int sector, int axis, List<List<Integer>> along, List<List<Integer>> across) {
    return Pattern.of(
        places(sector, 1, axis == 1 ? along : across),
        places(sector, 0, axis == 0 ? along : across));
  }

  private List<List<Integer>> places(int sector, int axis, List<List<Integer>> lines) {
    int[] places = block.places(sector, axis);
    return lines.stream().map(own -> own.stream().map(line -> places[line]).toList()).toList();
  }

  /** The axis along which the checks of that basis lie on lines of checks. */
  private static int axis(Basis checks) {
    return checks == Basis.Z ? 0 : 1;
  }

  private Pattern atoms(Basis checks) {
    int axis = axis(checks);
    return at(
        Block.sector(checks),
        axis,
        singles(matrix(axis).rows()),
        singles(matrix(1 - axis).columns()));
  }

  Pattern supports(Basis checks) {
    int axis = axis(checks);
    return at(0, axis, rows(matrix(axis)), singles(matrix(1 - axis).columns()))
        .plus(at(3, axis, singles(matrix(axis).rows()), rows(matrix(1 - axis).transpose())));
  }

  /**
   * Where a factor's checks depend on one another, the bits cannot flip all that the code can, and
   * the other sector does the rest.
   */
  private Pattern pureErrors(Basis checks) {
    int axis = axis(checks);
    BitMatrix preimages = matrix(axis).preimages();
    BitMatrix reached = preimages.times(matrix(axis).transpose());
    List<List<Integer>> rest =
        IntStream.range(0, reached.rows())
            .mapToObj(
                check -> {
                  BitSet own = reached.row(check);
                  own.flip(check);
                  return own.stream().boxed().toList();
                })
            .toList();
    Pattern onBits = at(0, axis, rows(preimages), singles(matrix(1 - axis).columns()));
    return rest.stream().allMatch(List::isEmpty)
        ? onBits
        : onBits.plus(at(3, axis, rest, rows(matrix(1 - axis).transpose().preimages())));
  }

  /** A round in which the checks of those bases have known values. */
  List<Clause> round(List<Basis> known) {
    return Stream.concat(
            known.stream().map(basis -> Clause.detectors(atoms(basis))),
            Stream.of(Basis.values())
                .map(basis -> Clause.flips(atoms(basis), basis.other().name(), pureErrors(basis))))
        .toList();
  }

  /** The logical operators of the cells where those rows and columns cross. */
  Pattern logicals(Basis basis, List<Integer> rows, List<Integer> columns) {
    int axis = basis == Basis.X ? 0 : 1;
    return at(
        0,
        axis,
        (axis == 0 ? rows : columns)
            .stream().map(line -> block.code().codeword(axis, line)).toList(),
        (axis == 0 ? columns : rows).stream().map(List::of).toList());
  }

  Pattern logical(Basis basis, Cell cell) {
    return logicals(basis, List.of(cell.row()), List.of(cell.column()));
  }

  /** Those of all cells. */
  Pattern logicals(Basis basis) {
    return logicals(basis, lines(0), lines(1));
  }

  /** The grid's rows, or its columns. */
  List<Integer> lines(int axis) {
    return IntStream.range(0, block.code().factors().get(axis).code().dimension()).boxed().toList();
  }

  /** A readout of all data in that basis, which has that further meaning. */
  List<Clause> readout(Basis basis, List<Clause> more) {
    return Stream.concat(Stream.of(Clause.detectors(supports(basis))), more.stream()).toList();
  }
}
