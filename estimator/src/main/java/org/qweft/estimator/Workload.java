package org.qweft.estimator;

import org.qweft.api.code.Code;
import org.qweft.api.schedule.Role;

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
  final Models.Ancilla switching;

  /**
   * The code that magic-state batches arrive in. Only a switch stage has it differ from the code.
   */
  final Code inputCode;

  /** An ancilla factory has room for the largest ancilla and mask. */
  final long ancillaAtoms;

  final double ancillaError;

  /** The time that all ancillas take to make, one after another. */
  final double ancillaWork;

  final double longestMaking;
  final int dataBlocks;
  final int magicBlocks;

  Workload(Models models, Plan plan, Tally tally, double whilePasses, Code inputCode, Code code) {
    this.models = models;
    this.plan = plan;
    this.tally = tally;
    this.whilePasses = whilePasses;
    this.inputCode = inputCode;
    this.code = code;
    round = models.machine.round(code.shape());
    failurePerRound = models.failurePerRound(code);
    dataBlocks = plan.blocks(Role.DATA);
    magicBlocks = plan.blocks(Role.MAGIC);
    ancillas =
        plan.shapes.stream().map(shape -> models.gppm(code, shape)).toArray(Models.Ancilla[]::new);
    double switches = tally.of(Plan.Counted.SWITCH);
    switching =
        switches > 0 ? models.codeSwitch(inputCode, code) : new Models.Ancilla(0, 0, 0, 0, 0);
    long atoms = switching.atoms();
    double error = switches * switching.error();
    double work = switches * switching.making();
    double longest = Math.max(switching.making(), code.d() * round);
    for (int i = 0; i < ancillas.length; i++) {
      double count = tally.of(plan.shapes.get(i));
      atoms = Math.max(atoms, ancillas[i].atoms());
      longest = Math.max(longest, ancillas[i].making());
      error += count * ancillas[i].error();
      work += count * ancillas[i].making();
    }
    ancillaAtoms = atoms;
    ancillaError = error;
    ancillaWork = work;
    longestMaking = longest;
  }

  double scratchWork() {
    return tally.of(Plan.Counted.SCRATCH) * code.d() * round;
  }
}
