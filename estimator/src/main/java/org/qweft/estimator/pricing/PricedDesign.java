package org.qweft.estimator.pricing;

import org.qweft.api.schedule.Role;
import org.qweft.api.schedule.Synthesis;
import org.qweft.estimator.goal.Limits;
import org.qweft.estimator.packed.PackedSchedule;

/** A design for the program, priced. */
public record PricedDesign(SizedDesign design, double running) {
  static PricedDesign price(SizedDesign design) {
    return new PricedDesign(design, design.timeline().once());
  }

  /** The same design with the time of every step, where the search had only a sample of them. */
  public PricedDesign exact() {
    return design.isSampled() ? price(design) : this;
  }

  public long qubits() {
    return design.qubits();
  }

  /** The data is prepared once the factories have their first batches. */
  public double runtime() {
    return design.startUp() + running;
  }

  public double score() {
    return design.work().models().goal().objective().score((double) qubits(), runtime());
  }

  public double dataError() {
    return idleError(design.work().blocks(Role.DATA)) + design.work().storeError(running);
  }

  public double ancillaError() {
    return design.gadgetError() + idleError(design.scratchBlocks());
  }

  public double magicError() {
    Workload work = design.work();
    double error = idleError(design.waitingBlocks());
    for (SizedDesign.Feed feed : design.feeds()) {
      error +=
          work.tally().of(feed.factory().stage().state())
              * feed.factory().stage().state().count(work.packed().schedule.side())
              * feed.factory().error();
    }
    return error;
  }

  public double rotationError() {
    Workload work = design.work();
    double rotations =
        Math.max(work.packed().writtenRotations, work.tally().of(PackedSchedule.Counted.ROTATION));
    return rotations * work.packed().schedule.synthesis().map(Synthesis::accuracy).orElse(0.0);
  }

  /** The sum of all chances of failure, which bounds the chance of any. */
  public double error() {
    return dataError() + ancillaError() + magicError() + rotationError();
  }

  private double idleError(long blocks) {
    return design.work().idleError(blocks, running);
  }

  public boolean within(Limits limits) {
    return limits.allow(qubits(), runtime(), () -> design.footprint().aods());
  }
}
