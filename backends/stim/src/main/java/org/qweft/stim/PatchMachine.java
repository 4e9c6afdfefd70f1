package org.qweft.stim;

import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Supplier;
import org.qweft.api.estimate.Design;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Sector;
import org.qweft.api.schedule.Step;
import org.qweft.api.stores.StoreCode;
import org.qweft.gadgets.Circuit;
import org.qweft.gadgets.CodeBlock;
import org.qweft.gadgets.ColumnPort;
import org.qweft.gadgets.Processor;

/** Single patches and their stores, if they have any, as a physical circuit. */
final class PatchMachine implements PhysicalMachine {
  private final PatchCircuits patches;

  private final Processor processor;
  private final Schedule schedule;
  private final Design design;
  private final Map<Integer, PhysicalStore> stores = new HashMap<>();
  private final Circuit circuit;
  private final Supplier<Timetable> timetable;
  private final Map<Integer, YokedStore> yoked = new HashMap<>();

  PatchMachine(Schedule schedule, Design design, Circuit circuit, Supplier<Timetable> timetable) {
    this.timetable = timetable;
    this.schedule = schedule;
    this.design = design;
    this.circuit = circuit;
    processor =
        new Processor(circuit, Math.max(design.processor().code().d(), design.home().code().d()));
    patches = new PatchCircuits(circuit, processor, design.processor().code().d());
  }

  @Override
  public void execute(Step step, Controller controller) {
    if (!controller.on(step.guard())) {
      return;
    }
    if (step instanceof Step.Prepare prepare && isStore(prepare.block())) {
      if (design.home().code().family().equals(Sector.YOKED)) {
        yoked.put(
            prepare.block(), new YokedStore(timetable.get().feeders().get(0), circuit, processor));
      } else {
        stores.put(prepare.block(), prepareStore(prepare.basis()));
      }
    } else if (step instanceof Step.Transfer transfer) {
      transfer(transfer);
    } else if (step instanceof Step.Frame frame && yoked.containsKey(frame.block())) {
      yoked
          .get(frame.block())
          .correct(frame.basis(), frame.cell(), controller.parity(frame.condition()));
    } else if (step instanceof Step.Frame frame && isStore(frame.block())) {
      store(frame.block())
          .correct(frame.basis(), frame.cell(), controller.parity(frame.condition()));
    } else {
      patches.execute(step, controller);
    }
  }

  @Override
  public void finish() {
    processor.idle(0);
  }

  private PhysicalStore prepareStore(Basis basis) {

    if (design.home().code() instanceof StoreCode code) {
      return new SurgeryStore(
          circuit, processor, code, basis, code.d(), design.processor().code().d());
    }
    CodeBlock block = processor.prepare(BlockMachine.product(design.home().code()), basis);
    return new PhysicalStore.Product(
        processor, block, new ColumnPort(block.code(), design.processor().code().d()));
  }

  private void transfer(Step.Transfer transfer) {
    if (yoked.containsKey(transfer.store()) && transfer.mode() != Step.Transfer.Mode.WRITE_BACK) {
      yoked.get(transfer.store()).fetch(transfer, patches);
      return;
    }
    PhysicalStore store = store(transfer.store());
    if (transfer.mode() == Step.Transfer.Mode.WRITE_BACK) {
      store.writeBack(
          transfer.patches().stream().map(patches::handOver).toList(), transfer.column());
    } else {
      Iterator<ColumnPort.Patch> fetched =
          store.fetch(transfer.column(), transfer.mode() == Step.Transfer.Mode.MOVE).iterator();
      transfer.patches().forEach(slot -> patches.receive(slot, fetched.next()));
    }
  }

  private boolean isStore(int block) {
    return schedule.blocks().get(block) == Role.STORE;
  }

  private PhysicalStore store(int number) {
    PhysicalStore store = stores.get(number);
    if (store == null) {
      throw new IllegalArgumentException(
          "the schedule uses store " + number + ", which is not prepared");
    }
    return store;
  }
}
