package org.qweft.estimator;

import org.qweft.api.schedule.Synthesis;

/** A design for the program, priced. */
record Candidate(Machinery machinery, double running) {
  static Candidate price(Machinery machinery) {
    return new Candidate(machinery, new Timeline(machinery).once());
  }

  /** The same design with the time of every step, where the search had only a sample of them. */
  Candidate exact() {
    return Timeline.isSampled(machinery.work()) ? price(machinery) : this;
  }

  long qubits() {
    return machinery.qubits();
  }

  /** The data is prepared once the factories have their first batches. */
  double runtime() {
    return machinery.startUp() + running;
  }

  double score() {
    return machinery.work().models.objective.score((double) qubits(), runtime());
  }

  double dataError() {
    return idleError(machinery.work().dataBlocks) + machinery.work().storeError(running);
  }

  double ancillaError() {
    return machinery.gadgetError() + idleError(machinery.scratchBlocks());
  }

  double magicError() {
    Workload work = machinery.work();
    double error = idleError(machinery.waitingBlocks());
    for (Machinery.Feed feed : machinery.feeds()) {
      error +=
          work.tally.of(feed.factory().stage().state())
              * feed.factory().stage().state().count(work.code.side())
              * feed.factory().error();
    }
    return error;
  }

  double rotationError() {
    Workload work = machinery.work();
    double rotations = Math.max(work.plan.writtenRotations, work.tally.of(Plan.Counted.ROTATION));
    return rotations * work.plan.schedule.synthesis().map(Synthesis::accuracy).orElse(0.0);
  }

  /** The sum of all chances of failure, which bounds the chance of any. */
  double error() {
    return dataError() + ancillaError() + magicError() + rotationError();
  }

  private double idleError(long blocks) {
    return blocks * running / machinery.work().round * machinery.work().failurePerRound;
  }
}
