package org.qweft.estimator;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.qweft.api.estimate.Design;
import org.qweft.api.schedule.Role;
import org.qweft.api.service.HardwareModel;

/** A workload with the machines that serve it. */
record Machinery(Workload work, int ancillaFactories, int scratchBlocks, List<Feed> feeds) {
  /** So many copies of one factory. */
  record Feed(FactoryCost factory, int copies) {}

  /** Leaves out the machines that the workload never uses. */
  Machinery {
    ancillaFactories = work.ancillaAtoms == 0 ? 0 : ancillaFactories;
    scratchBlocks = work.plan.blocks(Role.SCRATCH) == 0 ? 0 : scratchBlocks;
  }

  long dataQubits() {
    return work.dataBlocks * work.blockAtoms
        + work.storeBlocks * work.models.machine.atoms(work.storeCode.shape());
  }

  long ancillaQubits() {
    return scratchBlocks * work.blockAtoms + ancillaFactories * work.ancillaAtoms;
  }

  long magicQubits() {
    long qubits = work.magicBlocks * work.blockAtoms;
    for (Feed feed : feeds) {
      qubits += feed.copies() * feed.factory().qubits();
    }
    return qubits;
  }

  long qubits() {
    return dataQubits() + ancillaQubits() + magicQubits();
  }

  HardwareModel.Floor floor() {
    return work.floor(ancillaFactories, scratchBlocks);
  }

  /** The ancillas' failures, as they are made and on their way, and those that CNOTs add. */
  double gadgetError() {
    return work.ancillaError
        + work.transitError
            * floor().approach(HardwareModel.Floor.ANYWHERE, HardwareModel.Floor.ANYWHERE);
  }

  /**
   * The blocks of magic states that wait in this code: those in use, and each factory's finished
   * batch.
   */
  long waitingBlocks() {
    return work.magicBlocks
        + feeds.stream()
            .mapToLong(feed -> (long) feed.copies() * feed.factory().stage().state().blocks())
            .sum();
  }

  long blocks() {
    return (long) work.dataBlocks
        + work.storeBlocks
        + scratchBlocks
        + work.magicBlocks
        + feeds.stream()
            .mapToLong(feed -> feed.copies() * feed.factory().machinery().blocks())
            .sum();
  }

  /** The time until every factory has its first batch. */
  double startUp() {
    double time = 0;
    for (Feed feed : feeds) {
      time = Math.max(time, feed.factory().firstBatch());
    }
    return time;
  }

  /** The GPPMs of one run, with those that make the batches that it takes. */
  BigDecimal gppms() {
    return feeds.stream()
        .map(
            feed ->
                work.tally
                    .exact(feed.factory().stage().state())
                    .multiply(feed.factory().machinery().gppms()))
        .reduce(work.tally.gppms(), BigDecimal::add);
  }

  /** Every stage that feeds it, however indirectly. */
  Stream<FactoryCost> factories() {
    return feeds.stream()
        .map(Feed::factory)
        .flatMap(factory -> Stream.concat(Stream.of(factory), factory.machinery().factories()));
  }

  Design design() {
    return new Design(
        work.code,
        work.storeCode,
        work.dataBlocks,
        work.storeBlocks,
        scratchBlocks,
        ancillaFactories,
        feeds.stream().map(feed -> feed.factory().describe(feed.copies())).toList());
  }
}
