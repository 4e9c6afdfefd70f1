package org.qweft.blocks.pricing;

import org.qweft.api.schedule.MagicState;
import org.qweft.api.schedule.Role;
import org.qweft.api.service.HardwareModel;
import org.qweft.machine.context.Context;

/**
 * A design for the program, priced.
 *
 * @param running the time from the preparation of the data on
 */
public record PricedDesign(SizedDesign design, HardwareModel.Layout layout, double running) {
  public PricedDesign(SizedDesign design, double running) {
    this(design, design.layout(), running);
  }

  public long qubits() {
    return design.qubits() + layout.plan().allSpares();
  }

  public double startUp() {
    return design.startUp(layout);
  }

  /** The data is prepared once the factories have their first batches. */
  public double runtime() {
    return startUp() + running;
  }

  public double dataError() {
    return idleError(design.work().blocks(Role.DATA)) + design.work().storeError(running);
  }

  public double ancillaError() {
    return design.gadgetError() + idleError(design.scratchBlocks());
  }

  public double magicError() {
    Workload work = design.work();
    double error = idleError(design.waitingBlocks()) + design.deliveryError(layout);
    for (SizedDesign.Feed feed : design.feeds()) {
      MagicState state = feed.factory().state();
      error += work.states(state) * feed.factory().error();
      error +=
          feed.ports() == 0
              ? 0
              : feed.ports() * running * work.ports().orElseThrow().waiting(state);
    }
    return error;
  }

  public double rotationError() {
    return design.work().rotationError();
  }

  /** The sum of all chances of failure, which bounds the chance of any. */
  public double error() {
    return dataError() + ancillaError() + magicError() + rotationError();
  }

  /** The same machine's error under other error rates. */
  public double errorUnder(Context other) {
    return new PricedDesign(design.under(other), running).error();
  }

  private double idleError(long blocks) {
    return design.work().idleError(blocks, running);
  }
}
