package org.qweft.yoked;

import java.util.List;
import java.util.stream.IntStream;
import org.qweft.api.code.BlockCode;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Grid;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.Sector;

/**
 * A square of patches under an outer code of distance 4 (Gidney, Newman, Brooks and Jones,
 * arXiv:2312.04522). Its X checks are the square's rows and columns. Its Z checks are those of a
 * second numbering, in which the bits of each patch's number are rotated by one place.
 *
 * <p>Four patches at the corners of a rectangle commute with all rows and columns. So a cell's Z is
 * a rectangle in the first numbering, and its X one in the second. Each has the cell's own patch,
 * and three more in a <em>pivot</em> row and column. The pivots of X and of Z share no patch, so
 * only the two operators of one cell overlap.
 *
 * @param side a power of 2, from 4 on
 * @param inner the distance of its patches
 */
record YokedCode(int side, int inner) implements BlockCode {
  private static final int OUTER_DISTANCE = 4;

  @Override
  public String family() {
    return Sector.YOKED;
  }

  @Override
  public long n() {
    return (long) patches() * inner * inner;
  }

  @Override
  public int d() {
    return OUTER_DISTANCE * inner;
  }

  /**
   * A column goes through the ports at once. The last few cells fill no column, and are left out.
   */
  @Override
  public Grid grid() {
    return new Grid(side / 2, (patches() - 2 * (2 * side - 1)) / (side / 2));
  }

  @Override
  public boolean supports(InstructionKind kind) {
    return kind == InstructionKind.PREPARE
        || kind == InstructionKind.TRANSFER
        || kind == InstructionKind.FRAME;
  }

  int patches() {
    return side * side;
  }

  /**
   * The patches of each check in that basis, in the order in which they meet its GHZ state. Two
   * faults can put an error on one half of that state unseen. So each half takes only one patch of
   * each pair that a check of the other basis shares, and is then far from any logical operator.
   */
  List<List<Integer>> checks(Basis basis) {
    return IntStream.range(0, 2 * side)
        .mapToObj(
            line ->
                IntStream.range(0, side)
                    .map(turn -> basis == Basis.X ? 2 * turn % side + 2 * turn / side : turn)
                    .mapToObj(
                        place ->
                            line < side
                                ? patch(basis, line, place)
                                : patch(basis, place, line - side))
                    .toList())
        .toList();
  }

  /** The four patches of a cell's logical operator, its own first. */
  List<Integer> logical(Basis basis, Cell cell) {
    int own =
        IntStream.range(0, patches())
            .filter(patch -> !isPivot(Basis.X, patch) && !isPivot(Basis.Z, patch))
            .skip((long) cell.column() * grid().rows() + cell.row())
            .findFirst()
            .orElseThrow();
    Basis checks = basis.other();
    int row = number(checks, own) / side;
    int column = number(checks, own) % side;
    int pivot = pivot(checks);
    return List.of(
        own, patch(checks, row, pivot), patch(checks, pivot, column), patch(checks, pivot, pivot));
  }

  private int pivot(Basis checks) {
    return checks == Basis.X ? 0 : side - 1;
  }

  private boolean isPivot(Basis checks, int patch) {
    return number(checks, patch) / side == pivot(checks)
        || number(checks, patch) % side == pivot(checks);
  }

  /** The patch's number in the numbering whose rows and columns are those checks. */
  private int number(Basis checks, int patch) {
    return checks == Basis.X ? patch : patch / 2 + patch % 2 * patches() / 2;
  }

  private int patch(Basis checks, int row, int column) {
    int number = row * side + column;
    return checks == Basis.X ? number : 2 * number % patches() + 2 * number / patches();
  }
}
