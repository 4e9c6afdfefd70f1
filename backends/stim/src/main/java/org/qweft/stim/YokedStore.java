package org.qweft.stim;

import java.util.List;
import java.util.stream.IntStream;
import org.qweft.api.estimate.Rolled;
import org.qweft.api.estimate.Timetable;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Cell;
import org.qweft.api.schedule.Step;
import org.qweft.gadgets.Circuit;
import org.qweft.gadgets.Parity;
import org.qweft.gadgets.Processor;

/**
 * A store of single patches in a physical circuit. It makes one of its checks before each transfer.
 * Their values are not detectors, for the outer code has a decoder of its own.
 */
final class YokedStore {
  private final Timetable.Feeder feeder;
  private final Timetable.Store store;
  private final PatchCircuits patches;
  private final List<Rolled.Source> checks;
  private int transfers;

  YokedStore(Timetable.Feeder feeder, Circuit circuit, Processor owner) {
    this.feeder = feeder;
    store = feeder.store().orElseThrow();
    checks = store.checks();
    patches = new PatchCircuits(circuit, owner, feeder.timetable().code().d());
    run(feeder.timetable().run());
  }

  private void run(Rolled.Source source) {
    CliffordShots logic = new CliffordShots(patches::execute);
    source.roll(0, 0).schedule().steps().forEach(logic::execute);
  }

  void fetch(Step.Transfer transfer, PatchCircuits to) {
    run(checks.get(transfers++ % checks.size()));
    run(store.fetch(transfer.column(), transfer.mode() == Step.Transfer.Mode.MOVE));
    IntStream.range(0, transfer.patches().size())
        .forEach(row -> to.grow(transfer.patches().get(row), patches, feeder.outputs().get(row)));
  }

  void correct(Basis basis, Cell cell, Parity bit) {
    store.logical(basis, cell).forEach(slot -> patches.correct(slot, basis, bit));
  }
}
