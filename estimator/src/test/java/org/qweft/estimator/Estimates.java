package org.qweft.estimator;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.estimate.Estimate;
import org.qweft.api.service.Service;
import org.qweft.api.service.Services;
import org.qweft.atoms.NeutralAtoms;
import org.qweft.codes.catalogue.Catalogue;
import org.qweft.compiler.magic.Cultivation;
import org.qweft.compiler.magic.Distillation;
import org.qweft.compiler.patches.TransversalCompiler;
import org.qweft.compiler.strategy.LayeredStrategy;
import org.qweft.estimator.errors.CalibratedErrors;
import org.qweft.estimator.errors.FormulaErrors;
import org.qweft.estimator.search.HgpEstimator;
import org.qweft.gadgets.model.HomomorphicGadgets;
import org.qweft.qasm.QasmImporter;

/** The estimator with the shipped services, as plain objects and with no framework. */
public final class Estimates {
  private static final List<Service> ALL =
      List.of(
          new Catalogue(),
          new HomomorphicGadgets(),
          new NeutralAtoms(),
          new CalibratedErrors(),
          new FormulaErrors(),
          new LayeredStrategy(),
          new TransversalCompiler(),
          new Cultivation(),
          new Distillation());

  private static final Services SERVICES =
      new Services() {
        @Override
        public <T extends Service> List<T> all(Class<T> kind) {
          return ALL.stream().filter(kind::isInstance).map(kind::cast).toList();
        }
      };

  private Estimates() {}

  /** Each property is a key without its {@code qweft.}, an equals sign and a value. */
  public static Estimate of(String qasm, String... properties) {
    Settings settings =
        new Settings(
            Arrays.stream(properties)
                .map(pair -> pair.split("="))
                .collect(Collectors.toMap(pair -> "qweft." + pair[0], pair -> pair[1])));
    return new HgpEstimator()
        .prepare(new QasmImporter().read(Source.of("test.qasm", qasm), settings))
        .estimate(settings, SERVICES)
        .estimate();
  }
}
