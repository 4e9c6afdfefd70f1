package org.qweft.stim;

import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.qweft.api.Cancellation;
import org.qweft.api.LimitException;
import org.qweft.api.code.Code;
import org.qweft.api.estimate.Design;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Site;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.codes.ProductCode;
import org.qweft.codes.QuasiCyclic;
import org.qweft.gadgets.Circuit;
import org.qweft.gadgets.CodeBlock;
import org.qweft.gadgets.Parity;
import org.qweft.gadgets.Processor;

/** Sends a Clifford schedule through the physical gadgets. */
final class PhysicalRun {
  private static final String NOT_CLIFFORD =
      "Stim runs only Clifford programs, and this line needs magic states";
  private static final int MAX_STEPS = 1_000_000;

  final ParityLogic logic = new ParityLogic();
  private final Schedule schedule;
  private final ProductCode code;
  private final ProductCode storeCode;
  private final Processor processor;
  private final Map<Integer, CodeBlock> blocks = new HashMap<>();
  private Site site = Site.NONE;
  private int steps;

  PhysicalRun(Schedule schedule, Design design, Circuit circuit) {
    this.schedule = schedule;
    code = product(design.code());
    storeCode = product(design.storeCode());
    processor = new Processor(circuit, Math.max(design.code().d(), design.storeCode().d()));
  }

  /** Refuses a schedule with anything but Clifford gates, before any work is done. */
  static void requireClifford(List<Step> body) {
    for (Step step : body) {
      if (step.kind().has(InstructionKind.Trait.MAGIC)) {
        throw new LimitException(step.site().line(), NOT_CLIFFORD);
      }
      step.bodies().forEach(PhysicalRun::requireClifford);
    }
  }

  void run() {
    try {
      run(schedule.steps());
      processor.idle(0);
    } catch (ArithmeticException | IllegalArgumentException e) {
      throw refuse(String.valueOf(e.getMessage()));
    }
  }

  private void run(List<Step> body) {
    steps += 1 + body.size();
    if (steps > MAX_STEPS) {
      throw refuse(
          "the program unrolls to more than "
              + MAX_STEPS
              + " steps, which is too many for a physical circuit");
    }
    for (Step step : body) {
      site = step.site();
      Cancellation.check();
      execute(step);
    }
  }

  private void execute(Step step) {
    List<Integer> on = step.blocks();
    switch (step.kind()) {
      case PREPARE ->
          blocks.put(
              on.get(0), processor.prepare(codeOf(on.get(0)), ((Step.Prepare) step).basis()));
      case MEASURE -> {
        Step.Measure measure = (Step.Measure) step;
        store(
            measure.firstOutcome(),
            measure.cells().stream()
                .map(PhysicalRun::cell)
                .map(processor.measure(block(measure.block()), measure.basis()))
                .toList());
        blocks.remove(measure.block());
      }
      case GPPM -> gppm((Step.Gppm) step);
      case CNOT -> processor.cnot(block(on.get(0)), block(on.get(1)));
      case H_SWAP -> processor.hSwap(block(on.get(0)));
      case CZ_S -> processor.czS(block(on.get(0)));
      case TRANSLATE -> {
        if (on(step.guard())) {
          processor.translate(
              block(on.get(0)), ((Step.Translate) step).rows(), ((Step.Translate) step).columns());
        }
      }
      case SWITCH -> {
        blocks.put(on.get(1), processor.codeSwitch(block(on.get(0)), codeOf(on.get(1))));
        blocks.remove(on.get(0));
      }
      case INJECT, ROTATE, SUPPLY -> throw refuse(NOT_CLIFFORD);
      case FRAME -> {
        Step.Frame frame = (Step.Frame) step;
        block(frame.block()).correct(frame.basis(), cell(frame.cell()), parity(frame.condition()));
      }
      case ASSIGN -> logic.assign(((Step.Assign) step).slot(), ((Step.Assign) step).value());
      case BRANCH -> run(step.bodies().get(known(((Step.Branch) step).condition()) ? 0 : 1));
      case REPEAT -> {
        for (long pass = 0; pass < ((Step.Repeat) step).passes().doubleValue(); pass++) {
          run(step.bodies().get(0));
        }
      }
      case WHILE -> {
        while (known(((Step.While) step).condition())) {
          run(step.bodies().get(0));
        }
      }
      case CALL -> run(schedule.routines().get(((Step.Call) step).routine()));
    }
  }

  private void gppm(Step.Gppm gppm) {
    List<List<Integer>> edges = gppm.spanning().edges();
    List<List<Integer>> selected =
        IntStream.range(0, edges.size())
            .filter(
                i ->
                    on(gppm.guard()) && (gppm.selectors().isEmpty() || on(gppm.selectors().get(i))))
            .mapToObj(edges::get)
            .toList();
    Iterator<Parity> outcomes =
        selected.isEmpty()
            ? Collections.emptyIterator()
            : processor
                .ppm(
                    gppm.basis(),
                    gppm.blocks().stream().map(this::block).toList(),
                    gppm.basis() == Basis.Z
                        ? List.of(gppm.rows(), new Hyperedges(selected))
                        : List.of(new Hyperedges(selected), gppm.columns()))
                .iterator();
    for (int i = 0; i < gppm.products(); i++) {
      logic.store(
          gppm.firstOutcome() + i,
          outcomes.hasNext() && on(gppm.selector(i)) ? outcomes.next() : Parity.ZERO);
    }
  }

  private static ProductCode product(Code code) {
    if (code.exponents().isEmpty()) {
      throw new LimitException(0, "the family of " + code + " has no physical circuits");
    }
    return ProductCode.power(QuasiCyclic.parse(code.circulant(), code.exponents()).expand(), 2);
  }

  private ProductCode codeOf(int block) {
    return schedule.blocks().get(block) == Role.STORE ? storeCode : code;
  }

  private void store(int first, List<Parity> outcomes) {
    IntStream.range(0, outcomes.size()).forEach(i -> logic.store(first + i, outcomes.get(i)));
  }

  private boolean on(int guard) {
    return guard == Step.ALWAYS || known(new Expr.Slot(guard));
  }

  private boolean known(Expr condition) {
    Parity bit = parity(condition);
    if (!bit.isConstant()) {
      throw refuse("in Stim only a Pauli gate can depend on a measurement");
    }
    return bit.flipped();
  }

  private Parity parity(Expr condition) {
    Parity bit = logic.test(condition);
    if (bit == null) {
      throw refuse("in Stim a condition must be a parity of measured bits");
    }
    return bit;
  }

  private CodeBlock block(int number) {
    CodeBlock block = blocks.get(number);
    if (block == null) {
      throw refuse("the schedule uses block " + number + ", which is not prepared");
    }
    return block;
  }

  private static List<Integer> cell(Cell cell) {
    return List.of(cell.row(), cell.column());
  }

  private LimitException refuse(String cause) {
    return new LimitException(site.line(), cause);
  }
}
