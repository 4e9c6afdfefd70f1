package org.qweft.gadgets;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.codes.BitMatrix;
import org.qweft.codes.ClassicalMap;
import org.qweft.codes.ProductCode;
import org.qweft.codes.ProductMap;

/**
 * Writes the physical circuit of each gadget. Live blocks all run the same syndrome rounds, and
 * every outcome is returned with its Pauli frame taken into account.
 */
public final class Processor {
  private final Circuit circuit;
  private final Rounds rounds;
  private final int preparationRounds;
  private final Set<CodeBlock> live = new LinkedHashSet<>();
  private final BitSet used = new BitSet();
  private int owedRounds;

  /** A fresh block runs that many rounds before its first use: d, or 1 for a 4D code. */
  public Processor(Circuit circuit, int preparationRounds) {
    this.circuit = circuit;
    this.preparationRounds = preparationRounds;
    rounds = new Rounds(circuit);
  }

  /**
   * A fresh block with every cell in 0 or +. Blocks that are prepared together share their rounds.
   */
  public CodeBlock prepare(ProductCode code, Basis basis) {
    CodeBlock block = fresh(code);
    circuit.reset(basis, block.atoms(0));
    Arrays.fill(block.expected(basis), Parity.ZERO);
    return block;
  }

  /** A fresh HGP block whose cells hold what these gates make of 0. It is not fault-tolerant. */
  public CodeBlock inject(ProductCode code, List<Circuit.Operation> state) {
    CodeBlock block = fresh(code);
    List<List<Integer>> information =
        code.factors().stream()
            .map(factor -> IntStream.range(0, factor.code().dimension()).boxed().toList())
            .toList();
    BitSet seeds = members(code.elements(0, information));
    BitSet zeros =
        members(code.elements(0, List.of(information.get(0), code.coordinates(0).get(1))));
    BitSet pluses =
        members(
            IntStream.range(0, block.atoms(0).length).filter(qubit -> !zeros.get(qubit)).toArray());
    Function<BitSet, int[]> atoms =
        qubits -> qubits.stream().map(qubit -> block.atoms(0)[qubit]).toArray();
    circuit.reset(Basis.Z, atoms.apply(zeros));
    circuit.reset(Basis.X, atoms.apply(pluses));
    state.forEach(gate -> circuit.apply(gate, atoms.apply(seeds)));
    BitMatrix checks = code.checks(Basis.X);
    IntStream.range(0, checks.rows())
        .filter(check -> !checks.row(check).intersects(zeros))
        .forEach(check -> block.expected(Basis.X)[check] = Parity.ZERO);
    return block;
  }

  /** Runs the rounds that fresh blocks are owed, and that many more. */
  public void idle(int count) {
    rounds.run(live, owedRounds + count);
    owedRounds = 0;
  }

  /** Reads a block out and ends it. Returns each cell's bit. */
  public Function<List<Integer>, Parity> measure(CodeBlock block, Basis basis) {
    idle(0);
    block.firstReadout = circuit.measure(basis, block.atoms(0));
    BitMatrix checks = block.code().checks(basis);
    for (int check = 0; check < checks.rows(); check++) {
      circuit.detector(
          block
              .readout(checks.row(check).stream().toArray())
              .plus(requireNonNull(block.expected(basis)[check])));
    }
    circuit.tick();
    live.remove(block);
    IntStream.rangeClosed(-1, 1)
        .forEach(level -> Arrays.stream(block.atoms(level)).forEach(used::clear));
    return cell ->
        block.readout(block.code().logical(basis, cell)).plus(block.frame(basis.other(), cell));
  }

  /** A transversal CNOT between two blocks of one code. */
  public void cnot(CodeBlock control, CodeBlock target) {
    idle(0);
    homomorphicCnot(ProductMap.identity(control.code()), control, target);
    for (List<Integer> cell : control.code().cells()) {
      target.correct(Basis.X, cell, control.frame(Basis.X, cell));
      control.correct(Basis.Z, cell, target.frame(Basis.Z, cell));
    }
    circuit.tick();
    idle(1);
  }

  /** H on every cell, and a transposition of the grid. */
  public void hSwap(CodeBlock block) {
    fold(() -> Symmetries.hSwap(circuit, block));
  }

  /** S on the diagonal, and CZ between mirrored cells. */
  public void czS(CodeBlock block) {
    fold(() -> Symmetries.czS(circuit, block));
  }

  /** A cyclic shift of the grid. */
  public void translate(CodeBlock block, int rows, int columns) {
    Symmetries.translate(block, List.of(rows, columns));
  }

  /**
   * Measures the products that the edges give. The outcomes come with the last factor's edges
   * counting fastest.
   */
  public List<Parity> ppm(Basis basis, List<CodeBlock> blocks, List<Hyperedges> edges) {
    return ppm(new Ppm(basis, blocks.stream().map(CodeBlock::code).toList(), edges), blocks);
  }

  List<Parity> ppm(Ppm ppm, List<CodeBlock> blocks) {
    Basis basis = ppm.basis();
    CodeBlock ancilla = prepare(ppm.ancilla(), basis);
    List<CodeBlock> masks =
        ppm.masks().stream().map(mask -> prepare(mask.map().from(), basis.other())).toList();
    idle(0);
    for (int i = 0; i < masks.size(); i++) {
      homomorphicCnot(ppm.masks().get(i).map(), masks.get(i), ancilla);
      circuit.tick();
      measure(masks.get(i), basis.other());
    }
    idle(masks.isEmpty() ? 0 : 1);
    for (int i = 0; i < blocks.size(); i++) {
      homomorphicCnot(ppm.toBlocks().get(i), ancilla, blocks.get(i));
    }
    circuit.tick();
    measure(ancilla, basis);
    idle(1);
    return readOut(ppm, new PpmReadout(ppm, ancilla, masks), blocks);
  }

  private static List<Parity> readOut(Ppm ppm, PpmReadout readout, List<CodeBlock> blocks) {
    int axis = ppm.spanning();
    int lines = blocks.get(0).code().factors().get(axis).code().dimension();
    Map<List<Integer>, Parity> frames = new HashMap<>();
    for (int i = 0; i < blocks.size(); i++) {
      for (List<Integer> cell : blocks.get(i).code().cells()) {
        List<Integer> numberedOn = new ArrayList<>(cell);
        numberedOn.set(axis, cell.get(axis) + i * lines);
        frames.put(numberedOn, blocks.get(i).frame(ppm.basis().other(), cell));
        blocks.get(i).correct(ppm.basis(), cell, readout.correction(numberedOn));
      }
    }
    return ProductCode.tuples(ppm.edges().stream().map(Hyperedges::edges).toList()).stream()
        .map(
            edges ->
                ProductCode.tuples(edges).stream()
                    .map(cell -> requireNonNull(frames.get(cell)))
                    .reduce(readout.outcome(edges), Parity::plus))
        .toList();
  }

  /**
   * Hands an HGP block's cells to a block of another code with the same grid, one factor at a time.
   */
  public CodeBlock codeSwitch(CodeBlock block, ProductCode to) {
    return teleport(teleport(block, 1, to), 0, to);
  }

  private CodeBlock teleport(CodeBlock from, int factor, ProductCode goal) {
    Basis basis = goal.factors().get(factor).carries();
    int side = goal.factors().get(factor).code().dimension();
    CodeBlock to =
        prepare(from.code().with(factor, goal.factors().get(factor).code()), basis.other());
    List<Hyperedges> edges =
        IntStream.range(0, 2)
            .mapToObj(
                i ->
                    new Hyperedges(
                        IntStream.range(0, side)
                            .mapToObj(
                                line -> i == factor ? List.of(line, side + line) : List.of(line))
                            .toList()))
            .toList();
    Iterator<Parity> joined = ppm(basis, List.of(from, to), edges).iterator();
    Function<List<Integer>, Parity> read = measure(from, basis.other());
    for (List<Integer> cell : to.code().cells()) {
      to.correct(basis.other(), cell, joined.next());
      to.correct(basis, cell, read.apply(cell));
    }
    return to;
  }

  private void homomorphicCnot(ProductMap map, CodeBlock from, CodeBlock to) {
    if (!map.to().equals(to.code()) || !map.factors().stream().allMatch(ClassicalMap::commutes)) {
      throw new IllegalArgumentException("the blocks' codes are not joined by a homomorphism");
    }
    Basis basis = map.basis();
    int[] qubits = map.at(0);
    circuit.apply(
        Circuit.Operation.CX,
        IntStream.range(0, qubits.length)
            .filter(i -> qubits[i] >= 0)
            .flatMap(
                i ->
                    basis == Basis.X
                        ? IntStream.of(from.atoms(0)[i], to.atoms(0)[qubits[i]])
                        : IntStream.of(to.atoms(0)[qubits[i]], from.atoms(0)[i]))
            .toArray());
    int[] same = map.at(ProductCode.level(basis));
    IntStream.range(0, same.length)
        .filter(i -> same[i] >= 0)
        .forEach(i -> from.inherit(basis, i, to.expected(basis)[same[i]]));
    int[] other = map.at(ProductCode.level(basis.other()));
    IntStream.range(0, other.length)
        .filter(i -> other[i] >= 0)
        .forEach(i -> to.inherit(basis.other(), other[i], from.expected(basis.other())[i]));
  }

  private void fold(Runnable gates) {
    idle(0);
    gates.run();
    circuit.tick();
    idle(1);
  }

  /** Qubits that no block has. They stay the caller's until it releases them. */
  public int[] claim(int count) {
    int[] atoms =
        IntStream.iterate(used.nextClearBit(0), atom -> used.nextClearBit(atom + 1))
            .limit(count)
            .toArray();
    used.or(members(atoms));
    return atoms;
  }

  public void release(int[] atoms) {
    used.andNot(members(atoms));
  }

  /** Ends a block without reading it. Its data are then the caller's. */
  void detach(CodeBlock block) {
    idle(0);
    live.remove(block);
    release(block.atoms(-1));
    release(block.atoms(1));
  }

  /** A block on data that the caller has claimed, and whose checks it knows. */
  CodeBlock attach(ProductCode code, int[] data) {
    CodeBlock block = new CodeBlock(code, this::claim);
    release(block.atoms(0));
    System.arraycopy(data, 0, block.atoms(0), 0, data.length);
    live.add(block);
    return block;
  }

  private CodeBlock fresh(ProductCode code) {
    CodeBlock block = new CodeBlock(code, this::claim);
    live.add(block);
    owedRounds = preparationRounds;
    return block;
  }

  private static BitSet members(int[] items) {
    BitSet members = new BitSet();
    Arrays.stream(items).forEach(members::set);
    return members;
  }
}
