package org.qweft.api.schedule;

import java.math.BigInteger;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;

/**
 * One step of a {@link Schedule}: an {@link Instruction}, or the controller's classical work.
 *
 * <p>A guard is a slot. An instruction whose guard holds 0 is skipped, and its outcomes are 0.
 */
public sealed interface Step {
  /** The guard of an instruction that always runs. */
  int ALWAYS = -1;

  Site site();

  /** The step's entry in the table of instructions. */
  default InstructionKind kind() {
    return InstructionKind.of(this);
  }

  /** The slot that turns the step off, or {@link #ALWAYS}. */
  default int guard() {
    return ALWAYS;
  }

  /** The blocks whose atoms the step acts on. */
  default List<Integer> blocks() {
    return List.of();
  }

  /** The steps that a branch or a loop holds. */
  default List<List<Step>> bodies() {
    return List.of();
  }

  /** A step that acts on atoms. */
  sealed interface Instruction extends Step {}

  /** An instruction on a single block. */
  sealed interface OnBlock extends Instruction {
    int block();

    @Override
    default List<Integer> blocks() {
      return List.of(block());
    }
  }

  /** Makes a fresh block with every cell in 0 (Z) or + (X). */
  record Prepare(int block, Basis basis, Site site) implements OnBlock {}

  /**
   * Reads a whole block out and ends it. The listed cells' bits go to consecutive slots.
   *
   * @param selector {@link #ALWAYS}, or on patches a slot that changes the basis to the other
   *     unless it holds 0. Such a readout is a <em>decision</em>. It comes at the start of its
   *     beat, and may depend on earlier decisions of the same beat.
   */
  record Measure(
      int block, Basis basis, List<Cell> cells, int firstOutcome, int selector, Site site)
      implements OnBlock {
    public Measure {
      cells = List.copyOf(cells);
    }

    /** A readout whose basis is fixed. */
    public Measure(int block, Basis basis, List<Cell> cells, int firstOutcome, Site site) {
      this(block, basis, cells, firstOutcome, ALWAYS, site);
    }

    public boolean isDecision() {
      return selector != ALWAYS;
    }

    /** The basis in which it reads, given which slots are on. */
    public Basis basis(IntPredicate isOn) {
      return isDecision() && isOn.test(selector) ? basis.other() : basis;
    }
  }

  /** A CNOT from each cell of one block to the same cell of another. Only patches take a guard. */
  record Cnot(int control, int target, int guard, Site site) implements Instruction {
    /** A CNOT that always runs. */
    public Cnot(int control, int target, Site site) {
      this(control, target, ALWAYS, site);
    }

    @Override
    public List<Integer> blocks() {
      return List.of(control, target);
    }
  }

  /** S on a patch, or for the basis X the same between two H gates. */
  record QuarterTurn(int block, Basis basis, int guard, Site site) implements OnBlock {}

  /**
   * Ends a beat of the patches: all of them run a syndrome round in step.
   *
   * @param count 1, and 1 more for each beat that follows with no new instruction
   */
  record Round(int count, Site site) implements Instruction {}

  /**
   * Measures, for every row edge and column edge, the product of {@code basis} over the cells where
   * they cross. The blocks lie side by side for Z and one above the other for X, and columns or
   * rows are numbered on through them. Outcomes go to consecutive slots, row edge by row edge.
   *
   * @param selectors empty, or for a reactive GPPM a guard for each edge that may span blocks. Its
   *     ancilla can be made only once they are known.
   */
  record Gppm(
      Basis basis,
      List<Integer> blocks,
      Hyperedges rows,
      Hyperedges columns,
      int firstOutcome,
      int guard,
      List<Integer> selectors,
      Site site)
      implements Instruction {
    public Gppm {
      blocks = List.copyOf(blocks);
      selectors = List.copyOf(selectors);
    }

    /** A GPPM whose pattern is fixed. */
    public Gppm(
        Basis basis,
        List<Integer> blocks,
        Hyperedges rows,
        Hyperedges columns,
        int firstOutcome,
        int guard,
        Site site) {
      this(basis, blocks, rows, columns, firstOutcome, guard, List.of(), site);
    }

    /** The guard that a product has of its own, by the product's place among the outcomes. */
    public int selector(int product) {
      int across = columns.edges().size();
      return selectors.isEmpty()
          ? ALWAYS
          : selectors.get(basis == Basis.Z ? product % across : product / across);
    }

    /** How many products are measured. */
    public int products() {
      return rows.edges().size() * columns.edges().size();
    }

    /** The edges that may span blocks. */
    public Hyperedges spanning() {
      return basis == Basis.Z ? columns : rows;
    }

    /** The edges that all the blocks share. */
    public Hyperedges shared() {
      return basis == Basis.Z ? rows : columns;
    }
  }

  /** H on every cell, and cell (i, j) changes places with (j, i). */
  record HSwap(int block, Site site) implements OnBlock {}

  /** S on the diagonal, and CZ between cells (i, j) and (j, i). */
  record CzS(int block, Site site) implements OnBlock {}

  /** Moves cell (i, j) to (i + rows, j + columns), cyclically. */
  record Translate(int block, int rows, int columns, int guard, Site site) implements OnBlock {}

  /** Makes a fresh block with a noisy T state in every cell. */
  record Inject(int block, Site site) implements OnBlock {}

  /** Hands every cell to a fresh block of another code, and ends the first block. */
  record Switch(int from, int to, Site site) implements Instruction {
    @Override
    public List<Integer> blocks() {
      return List.of(from, to);
    }
  }

  /**
   * Takes a column of a store through the port.
   *
   * @param patches the slot for each row
   */
  record Transfer(Mode mode, int store, int column, List<Integer> patches, Site site)
      implements Instruction {
    /** Which way the qubits go. */
    public enum Mode {
      /**
       * Fresh patches get each cell's Z value. They serve as controls, and an X readout ends them.
       */
      COPY,
      /** Fresh patches take the qubits, and the cells are left in +. */
      MOVE,
      /** Cells in + take the patches' qubits, and the patches end. */
      WRITE_BACK
    }

    public Transfer {
      patches = List.copyOf(patches);
    }

    @Override
    public List<Integer> blocks() {
      return Stream.concat(Stream.of(store), patches.stream()).toList();
    }
  }

  /**
   * Applies T or CCZ gates with states that come from patches through the magic port. Each part of
   * a state is measured together with its operand. The outcomes choose how the state's correction
   * patches are read, so only Paulis are left for the frame.
   *
   * @param parts one for T and three for CCZ. The cells at one place in them are one gate's.
   */
  record Consume(MagicState state, List<Part> parts, int guard, Site site) implements Instruction {
    /** One operand of each gate. The cells lie in one column for Z, and in one row for X. */
    public record Part(int block, Basis basis, List<Cell> cells) {
      public Part {
        cells = List.copyOf(cells);
      }
    }

    public Consume {
      parts = List.copyOf(parts);
    }

    /** How many gates it applies. */
    public int gates() {
      return parts.get(0).cells().size();
    }

    /** The block of each part. */
    @Override
    public List<Integer> blocks() {
      return parts.stream().map(Part::block).toList();
    }
  }

  /** Turns a cell about an axis by any angle. It is priced as the schedule's {@link Synthesis}. */
  record Rotate(int block, Cell cell, Basis basis, Expr angle, int guard, Site site)
      implements OnBlock {}

  /**
   * Takes fresh blocks from a factory, with a state at each of its cells. On patches a T state may
   * have a second block, its <em>correction patch</em>: an i-state that has taken a CNOT from the T
   * state.
   *
   * @param axes empty, or for each patch the axis that the state is about. X is Z after an H.
   */
  record Supply(MagicState state, List<Integer> blocks, List<Basis> axes, Site site)
      implements Step {
    public Supply {
      blocks = List.copyOf(blocks);
      axes = List.copyOf(axes);
    }

    /** States about Z. */
    public Supply(MagicState state, List<Integer> blocks, Site site) {
      this(state, blocks, List.of(), site);
    }

    /** Whether the state comes with its correction patch. */
    public boolean isCorrected() {
      return blocks.size() > state.blocks();
    }
  }

  /** Adds a Pauli to the frame if the condition is not 0. Outcomes are read through the frame. */
  record Frame(int block, Cell cell, Basis basis, Expr condition, Site site) implements Step {}

  /** Stores a classical value. */
  record Assign(int slot, Expr value, Site site) implements Step {}

  /** Takes the first arm if the condition is not 0. */
  record Branch(Expr condition, List<Step> then, List<Step> otherwise, Site site) implements Step {
    public Branch {
      then = List.copyOf(then);
      otherwise = List.copyOf(otherwise);
    }

    @Override
    public List<List<Step>> bodies() {
      return List.of(then, otherwise);
    }
  }

  /** A counted loop. */
  record Repeat(BigInteger passes, List<Step> body, Site site) implements Step {
    public Repeat {
      body = List.copyOf(body);
    }

    @Override
    public List<List<Step>> bodies() {
      return List.of(body);
    }
  }

  /** A loop that ends on an outcome. The condition is tested before each pass. */
  record While(Expr condition, List<Step> body, Site site) implements Step {
    public While {
      body = List.copyOf(body);
    }

    @Override
    public List<List<Step>> bodies() {
      return List.of(body);
    }
  }

  /** Runs one of the schedule's routines. */
  record Call(int routine, Site site) implements Step {}
}
