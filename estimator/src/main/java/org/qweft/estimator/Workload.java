package org.qweft.estimator;

import static org.qweft.api.service.HardwareModel.Floor.ANYWHERE;

import org.qweft.api.code.Code;
import org.qweft.api.schedule.Role;
import org.qweft.api.service.HardwareModel;

/** A plan on one code: all of its cost that does not depend on how many machines serve it. */
final class Workload {
  final Models models;
  final Plan plan;
  final Tally tally;
  final Code code;
  final double whilePasses;
  final double round;
  final double failurePerRound;
  final Models.Ancilla[] ancillas;
  final Models.Ancilla switchingIn;
  final Models.Ancilla switchingOut;

  /** The code of the store blocks, or the other code if there are none. */
  final Code storeCode;

  final double storeRound;
  final int storeBlocks;

  /** The failures of all the switches' ancillas. */
  final double switchError;

  /** An ancilla factory has room for the largest ancilla and mask. */
  final long ancillaAtoms;

  final double ancillaError;

  /** The time that all ancillas take to make, one after another. */
  final double ancillaWork;

  final double longestMaking;

  /**
   * The chance that some ancilla fails, for each nanosecond that all of them spend on their way.
   */
  final double transitError;

  final long blockAtoms;
  final int zonesPerFactory;
  final int ancillaLines;
  private final double hop;
  final int dataBlocks;
  final int magicBlocks;

  Workload(Models models, Plan plan, Tally tally, double whilePasses, Code storeCode, Code code) {
    this.models = models;
    this.plan = plan;
    this.tally = tally;
    this.whilePasses = whilePasses;
    this.storeCode = storeCode;
    this.code = code;
    round = models.machine.round(code.shape());
    failurePerRound = models.failurePerRound(code);
    dataBlocks = plan.blocks(Role.DATA);
    magicBlocks = plan.blocks(Role.MAGIC);
    ancillas =
        plan.shapes.stream().map(shape -> models.gppm(code, shape)).toArray(Models.Ancilla[]::new);
    storeBlocks = plan.blocks(Role.STORE);
    storeRound = models.machine.round(storeCode.shape());
    double ins = tally.of(Plan.Counted.SWITCH_IN);
    double outs = tally.of(Plan.Counted.SWITCH_OUT);
    switchingIn = ins > 0 ? models.codeSwitch(storeCode, code) : Models.Ancilla.NONE;
    switchingOut = outs > 0 ? models.codeSwitch(code, storeCode) : Models.Ancilla.NONE;
    switchError = ins * switchingIn.error() + outs * switchingOut.error();
    blockAtoms = models.machine.atoms(code.shape());
    int lines = Math.max(switchingIn.lines(), switchingOut.lines());
    for (Models.Ancilla ancilla : ancillas) {
      lines = Math.max(lines, ancilla.lines());
    }
    ancillaLines = lines;
    zonesPerFactory = ins + outs > 0 ? 4 : 2;
    HardwareModel.Floor least = floor(1, 0);
    hop = least.hop();
    double trip = least.approach(ANYWHERE, ANYWHERE);
    long atoms = Math.max(switchingIn.atoms(), switchingOut.atoms());
    double error =
        switchError + tally.of(Plan.Counted.CNOT) * models.errors.cnotRounds() * failurePerRound;
    double work = ins * switchingIn.making() + outs * switchingOut.making();
    double longest =
        Math.max(Math.max(switchingIn.making(), switchingOut.making()), code.d() * round);
    double inTransit =
        ins * switchingIn.failurePerRound() / Math.max(1, switchingIn.round())
            + outs * switchingOut.failurePerRound() / Math.max(1, switchingOut.round());
    for (int i = 0; i < ancillas.length; i++) {
      double count = tally.of(plan.shapes.get(i));
      atoms = Math.max(atoms, ancillas[i].atoms());
      longest = Math.max(longest, making(ancillas[i]));
      error += count * ancillas[i].error();
      work += count * (making(ancillas[i]) + 2 * trip + least.visit());
      inTransit +=
          count
              * ancillas[i].failurePerRound()
              / ancillas[i].round()
              / (ancillas[i].masked() ? 2 : 1);
    }
    ancillaAtoms = atoms;
    ancillaError = error;
    ancillaWork = work;
    longestMaking = longest;
    transitError = inTransit;
  }

  /** The time from a free factory to an ancilla that is ready to leave. */
  double making(Models.Ancilla ancilla) {
    return ancilla.making() + (ancilla.masked() ? hop : 0);
  }

  /**
   * The factories' zones come first, then a zone for each block of the schedule, then the other
   * scratch blocks.
   */
  HardwareModel.Floor floor(int ancillaFactories, int scratchBlocks) {
    return models.machine.floor(
        zonesPerFactory * ancillaFactories
            + plan.schedule.blocks().size()
            + Math.max(0, scratchBlocks - 1),
        Math.max(code.shape().lines(), storeCode.shape().lines()),
        ancillaLines);
  }

  /** The store blocks' failures in that time. */
  double storeError(double nanos) {
    return storeBlocks == 0
        ? 0
        : storeBlocks * nanos / storeRound * models.failurePerRound(storeCode);
  }

  double scratchWork() {
    return tally.of(Plan.Counted.SCRATCH) * code.d() * round;
  }
}
