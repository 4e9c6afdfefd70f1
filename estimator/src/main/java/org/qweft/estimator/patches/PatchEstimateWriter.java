package org.qweft.estimator.patches;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.qweft.api.Quantities;
import org.qweft.api.estimate.Baseline;
import org.qweft.api.estimate.Breakdown;
import org.qweft.api.estimate.Design;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.estimate.Share;
import org.qweft.api.estimate.SiteCost;
import org.qweft.api.estimate.Uncertainty;
import org.qweft.api.schedule.InstructionKind;
import org.qweft.api.service.Compiled;
import org.qweft.estimator.baseline.SurfaceBaselines;
import org.qweft.estimator.beats.PackedBeats;
import org.qweft.estimator.family.Models;
import org.qweft.estimator.goal.Budget;
import org.qweft.estimator.goal.Options;
import org.qweft.estimator.goal.Words;
import org.qweft.estimator.result.Caveats;

/** Turns a design of single patches into an estimate. It has every key that one of blocks has. */
final class PatchEstimateWriter {
  /** In Gidney's factoring machine, arXiv:2505.15917. */
  private static final int YOKED_ATOMS = 430;

  private final Compiled compiled;
  private final Budget budget;
  private final PatchDesign design;
  private final PatchWorkload work;
  private final Models models;

  PatchEstimateWriter(Compiled compiled, Budget budget, PatchDesign design) {
    this.compiled = compiled;
    this.budget = budget;
    this.design = design;
    work = design.work();
    models = work.models;
  }

  Estimate write(List<Estimate.Point> frontier, Optional<Uncertainty> uncertainty) {
    PackedBeats packed = work.packed;
    String helpers = work.stores.isPresent() ? "ports and berths" : "berths";
    BigInteger gppms = Words.whole(work.stores.map(Stores::gppms).orElse(0.0));
    Breakdown qubits =
        new Breakdown(
            design.atoms(),
            List.of(
                new Share("data", "data", work.dataAtoms()),
                new Share("ancillas", helpers, work.ancillaAtoms()),
                new Share("magicStates", "magic states", design.magicAtoms())));
    double scale = Math.max(1, design.error());
    double stalls = design.running().stalls();
    Breakdown errors =
        new Breakdown(
            design.error() / scale,
            List.of(
                new Share("data", "gates and data", work.dataError(stalls) / scale),
                new Share("ancillas", helpers, work.berthError(stalls) / scale),
                new Share("magicStates", "magic states", design.magicError() / scale),
                new Share("rotations", "rotation synthesis", design.rotationError() / scale)));
    Estimate.Work size =
        new Estimate.Work(
            packed.patches()
                + packed.stores()
                + design.feeds().stream().mapToLong(PatchFactory.Feed::patches).sum(),
            gppms,
            gppms,
            Words.whole(Math.ceil(design.runtime() / work.round())),
            work.round());
    List<Baseline> baselines = SurfaceBaselines.of(models, budget, compiled.schedule());
    Design machine =
        new Design(
            packed.schedule().architecture().name(),
            Stream.concat(work.stores.map(Stores::sector).stream(), Stream.of(work.sector()))
                .toList(),
            packed.berths(),
            work.stores.map(Stores::ports).orElse(0),
            design.feeds().stream().map(PatchFactory.Feed::describe).toList());
    return new Estimate(
        compiled.logicalCounts(),
        machine,
        qubits,
        runtime(),
        errors,
        budget.total(),
        size,
        baselines,
        frontier,
        uncertainty,
        sites(),
        models.names(),
        assumptions(),
        Caveats.warnings(work.homeCode(), design.error(), budget, baselines),
        design.footprint(),
        List.of(),
        Optional.empty(),
        compiled.modelledShare());
  }

  private Breakdown runtime() {
    BigInteger total = Words.whole(design.runtime());
    BigInteger running = Words.whole(design.running().total()).min(total);
    BigInteger beats = Words.whole(work.beats()).min(running);
    BigInteger ports = Words.whole(design.running().transfers()).min(running.subtract(beats));
    BigInteger reaction = Words.whole(work.reaction).min(beats);
    return new Breakdown(
        total,
        List.of(
            new Share("instructions", "instructions", beats.subtract(reaction)),
            new Share("reaction", "waiting for outcomes", reaction),
            new Share("scratch", "waiting for scratch blocks", BigInteger.ZERO),
            new Share("ancillas", "waiting for transfers", ports),
            new Share(
                "magicStates", "waiting for magic states", running.subtract(beats).subtract(ports)),
            new Share(
                "startUp",
                work.stores.isPresent()
                    ? "making stores and first states"
                    : "making the first magic states",
                total.subtract(running))));
  }

  private List<SiteCost> sites() {
    if (!models.goal().bySource()) {
      return List.of();
    }
    return work.clock(PatchFactory.sources(design.feeds())).bySite().stream()
        .sorted(
            Comparator.comparingInt((SiteCost cost) -> cost.site().line())
                .thenComparing(cost -> cost.site().subroutine()))
        .toList();
  }

  private List<String> assumptions() {

    Set<InstructionKind> kinds = work.packed.kinds();
    List<String> all = new ArrayList<>(compiled.notes());
    work.stores.ifPresent(stores -> all.addAll(ofMemory(stores)));
    all.add(models.surface().basis(work.code.d()));
    design.feeds().stream().map(feed -> feed.origin().caveat()).distinct().forEach(all::add);
    all.addAll(
        Caveats.ofProgram(
            models.goal(),
            compiled.schedule(),
            kinds.contains(InstructionKind.BRANCH),
            kinds.contains(InstructionKind.WHILE)));
    all.add(Caveats.ofGuards(!design.feeds().isEmpty()));
    all.addAll(Caveats.ofModels(models));
    return all;
  }

  private List<String> ofMemory(Stores stores) {
    List<String> all = new ArrayList<>(stores.block().basis());
    all.add(
        "The ports make "
            + Words.whole(stores.transfers())
            + " transfers, of "
            + Quantities.time(stores.timing().plain())
            + (stores.port().moving().equals(stores.port().plain())
                ? "."
                : ", or " + Quantities.time(stores.timing().moving()) + " for a move."));
    if (!stores.bySurgery() && models.goal().settings().get(Options.MEMORY_CODE).contains(":")) {
      all.add(
          "Any checks of the store's matrix that follow from others are left out. So its logical qubits are all bit x bit, and none lies unused.");
    }
    all.add(
        "A stored qubit takes "
            + stores.block().atoms() / stores.block().code().k()
            + " atoms, and a patch "
            + work.atoms(1)
            + "; in yoked surface codes about "
            + YOKED_ATOMS
            + " (not modelled).");
    return all;
  }
}
