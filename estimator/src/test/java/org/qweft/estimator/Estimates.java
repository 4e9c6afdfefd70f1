package org.qweft.estimator;

import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.service.Estimator;
import org.qweft.api.service.Services;
import org.qweft.atoms.NeutralAtoms;
import org.qweft.blocks.machine.BlockMachine;
import org.qweft.codes.catalogue.Catalogue;
import org.qweft.compiler.magic.Cultivation;
import org.qweft.compiler.magic.Distillation;
import org.qweft.compiler.patches.TransversalCompiler;
import org.qweft.compiler.strategy.GateByGateStrategy;
import org.qweft.compiler.strategy.LayeredStrategy;
import org.qweft.estimator.errors.CalibratedErrors;
import org.qweft.estimator.errors.FormulaErrors;
import org.qweft.estimator.service.MachineEstimator;
import org.qweft.factories.PatchSupply;
import org.qweft.gadgets.model.HgpCodes;
import org.qweft.gadgets.model.HomomorphicGadgets;
import org.qweft.gadgets.model.PatchBlocks;
import org.qweft.memory.MemoryMachine;
import org.qweft.patches.PatchMachine;
import org.qweft.qasm.QasmImporter;

/** The estimator with the shipped services, as plain objects and with no framework. */
public final class Estimates {
  private static final Catalogue CATALOGUE = new Catalogue();
  private static final HomomorphicGadgets GADGETS = new HomomorphicGadgets();

  public static final Services SERVICES =
      Services.of(
          CATALOGUE,
          GADGETS,
          new HgpCodes(CATALOGUE, GADGETS),
          new PatchBlocks(CATALOGUE, GADGETS),
          new NeutralAtoms(),
          new CalibratedErrors(),
          new FormulaErrors(),
          new LayeredStrategy(),
          new GateByGateStrategy(),
          new TransversalCompiler(),
          new Cultivation(),
          new Distillation(),
          new PatchSupply(),
          new BlockMachine(),
          new MemoryMachine(),
          new PatchMachine());

  private Estimates() {}

  /** Each property is a key without its {@code qweft.}, an equals sign and a value. */
  public static Estimate of(String qasm, String... properties) {
    return prepared(qasm).apply(properties);
  }

  /** Estimates of one program, which share its schedules. */
  public static Function<String[], Estimate> prepared(String qasm) {
    Estimator.Prepared prepared =
        new MachineEstimator()
            .prepare(new QasmImporter().read(Source.of("test.qasm", qasm), Settings.DEFAULTS));
    return properties -> prepared.estimate(settings(properties), SERVICES).estimate();
  }

  public static Settings settings(String... properties) {
    return new Settings(
        Arrays.stream(properties)
            .map(pair -> pair.split("="))
            .collect(Collectors.toMap(pair -> "qweft." + pair[0], pair -> pair[1])));
  }
}
