package org.qweft.stim;

import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.stores.CombRound;
import org.qweft.api.stores.StoreCode;
import org.qweft.api.stores.Surgery;
import org.qweft.gadgets.Circuit;
import org.qweft.gadgets.ColumnPort;
import org.qweft.gadgets.Parity;
import org.qweft.gadgets.Processor;

/**
 * A {@link StoreCode} in a physical circuit. A transfer measures ZZ of a cell and a patch, and then
 * X of whichever gives the qubit up.
 */
final class SurgeryStore implements PhysicalStore {
  /** A surgery's outcome, and the Pauli that it leaves on each qubit of the operator. */
  private record Outcome(Parity bit, Map<Integer, Parity> left) {
    Parity flips(List<Integer> operator) {
      return operator.stream()
          .map(left::get)
          .filter(Objects::nonNull)
          .reduce(Parity.ZERO, Parity::plus);
    }
  }

  private final Circuit circuit;
  private final Processor owner;
  private final StoreCode code;
  private final int d;
  private final CombBlock block;
  private final Parity[] frameX;
  private final Parity[] frameZ;

  /**
   * Prepares every cell in that basis, with so many rounds. The processor only hands out the
   * qubits.
   */
  SurgeryStore(
      Circuit circuit,
      Processor owner,
      StoreCode code,
      Basis basis,
      int rounds,
      int patchDistance) {
    this.circuit = circuit;
    this.owner = owner;
    this.code = code;
    d = patchDistance;
    frameX = Collections.nCopies(code.k(), Parity.ZERO).toArray(Parity[]::new);
    frameZ = frameX.clone();
    block = CombBlock.fresh(circuit, owner, basis, code.round());
    block.run(circuit, code.round(), rounds);
  }

  private Parity[] frame(Basis basis) {
    return basis == Basis.X ? frameX : frameZ;
  }

  @Override
  public void correct(Basis basis, Cell cell, Parity bit) {
    correct(basis, cell.column(), bit);
  }

  private void correct(Basis basis, int cell, Parity bit) {
    frame(basis)[cell] = frame(basis)[cell].plus(bit);
  }

  /** Reads the whole store out, and returns each cell's bit. */
  List<Parity> measure(Basis basis) {
    int first = block.measure(circuit, code.round(), basis);
    return IntStream.range(0, code.k())
        .mapToObj(
            cell ->
                CombBlock.sum(first, code.logical(basis, cell)).plus(frame(basis.other())[cell]))
        .toList();
  }

  @Override
  public List<ColumnPort.Patch> fetch(int cell, boolean moves) {
    CombBlock patch = CombBlock.fresh(circuit, owner, Basis.X, code.patch(d));
    Outcome joined = merge(block.with(patch), code.join(cell, d));
    Parity x = joined.bit().plus(frameX[cell]);
    Parity z = joined.flips(patchX((int) code.n()));
    if (moves) {
      Parity bit = merge(block, code.release(cell)).bit().plus(frameZ[cell]);
      correct(Basis.Z, cell, bit);
      z = z.plus(bit);
    }
    owner.release(patch.checkQubits());
    Integer[] data = new Integer[patch.data.size()];
    IntStream.range(0, data.length)
        .forEach(qubit -> data[handedQubit(qubit)] = patch.data.get(qubit));
    Function<Basis, Map<Integer, Parity>> signs =
        basis ->
            IntStream.range(0, d * (d - 1))
                .boxed()
                .collect(
                    Collectors.toMap(
                        check -> handedCheck(basis, check),
                        check -> patch.checks(basis).get(check).known()));
    return List.of(
        new ColumnPort.Patch(List.of(data), signs.apply(Basis.X), signs.apply(Basis.Z), x, z));
  }

  @Override
  public void writeBack(List<ColumnPort.Patch> patches, int cell) {
    ColumnPort.Patch given = patches.get(0);
    Function<Basis, List<CombBlock.Check>> checks =
        basis ->
            IntStream.range(0, d * (d - 1))
                .mapToObj(
                    check ->
                        new CombBlock.Check(
                            owner.claim(1)[0],
                            (basis == Basis.X ? given.xChecks() : given.zChecks())
                                .get(handedCheck(basis, check))))
                .toList();
    CombBlock patch =
        new CombBlock(
            IntStream.range(0, given.data().size())
                .mapToObj(qubit -> given.data().get(handedQubit(qubit)))
                .toList(),
            checks.apply(Basis.X),
            checks.apply(Basis.Z));
    Outcome joined = merge(block.with(patch), code.join(cell, d));
    correct(Basis.X, cell, joined.bit().plus(frameX[cell]).plus(given.x()));
    correct(
        Basis.Z,
        cell,
        CombBlock.sum(patch.measure(circuit, code.patch(d), Basis.X), patchX(0))
            .plus(joined.flips(patchX((int) code.n())))
            .plus(given.z()));
    owner.release(patch.dataQubits());
    owner.release(patch.checkQubits());
  }

  /** The patch's logical X, if its qubits are numbered from there on. */
  private List<Integer> patchX(int first) {
    return IntStream.range(first, first + d).boxed().toList();
  }

  /**
   * The processor's patches have columns where the port's have rows, and their short lines come
   * last.
   */
  private int handedQubit(int qubit) {
    int line = qubit / (2 * d - 1);
    int place = qubit % (2 * d - 1);
    return place < d ? place * d + line : d * d + (place - d) * (d - 1) + line;
  }

  private int handedCheck(Basis basis, int check) {
    int width = basis == Basis.X ? d : d - 1;
    return check % width * d + check / width;
  }

  /**
   * Runs the merged code for d rounds, reads its edges out, and puts what that leaves on the store
   * into the frame.
   */
  private Outcome merge(CombBlock blocks, Surgery surgery) {
    Basis other = surgery.basis().other();
    CombRound round = surgery.round();
    CombBlock graph =
        CombBlock.fresh(
            circuit,
            owner,
            other,
            surgery.edges().size(),
            basis -> CombRound.size(round.checks(basis)) - blocks.checks(basis).size());
    CombBlock merged = blocks.with(graph);
    merged.run(circuit, round, code.d());
    int first = circuit.measure(other, graph.dataQubits());
    int old = blocks.data.size();
    Iterator<CombBlock.Check> checks = merged.checks(other).iterator();
    for (List<Integer> support : round.supports(other)) {
      CombBlock.Check check = checks.next();
      check.expected =
          check
              .known()
              .plus(
                  CombBlock.sum(
                      first - old, support.stream().filter(qubit -> qubit >= old).toList()));
    }
    graph.checks(other).forEach(cycle -> circuit.detector(cycle.known()));
    owner.release(graph.dataQubits());
    owner.release(graph.checkQubits());
    Outcome outcome =
        new Outcome(
            graph.checks(surgery.basis()).stream()
                .map(CombBlock.Check::known)
                .reduce(Parity.ZERO, Parity::plus),
            left(surgery, first));
    IntStream.range(0, code.k())
        .forEach(cell -> correct(surgery.basis(), cell, outcome.flips(code.logical(other, cell))));
    return outcome;
  }

  /** An edge that reads 1 has the measured Pauli on just one of its ends. */
  private static Map<Integer, Parity> left(Surgery surgery, int firstEdge) {
    Map<Integer, Parity> left = new HashMap<>(Map.of(surgery.vertices().get(0), Parity.ZERO));
    for (int known = 0; known < left.size(); ) {
      known = left.size();
      for (int edge = 0; edge < surgery.edges().size(); edge++) {
        int from = surgery.vertices().get(surgery.edges().get(edge).from());
        int to = surgery.vertices().get(surgery.edges().get(edge).to());
        Parity reached = left.containsKey(from) ? left.get(from) : left.get(to);
        if (reached != null) {
          left.putIfAbsent(
              left.containsKey(from) ? to : from,
              reached.plus(Parity.of(IntStream.of(firstEdge + edge))));
        }
      }
    }
    return left;
  }
}
