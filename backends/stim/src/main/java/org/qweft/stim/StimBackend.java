package org.qweft.stim;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.qweft.api.LimitException;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.estimate.Design;
import org.qweft.api.program.Expr;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.service.Backend;
import org.qweft.api.service.Simulator;
import org.qweft.gadgets.Parity;

/** The whole physical circuit of a Clifford program, with noise, detectors and observables. */
@Component
public final class StimBackend implements Backend {
  private static final Property<Double> ERROR_RATE =
      Property.number(
          "qweft.hardware.error-rate",
          "1e-3",
          "",
          "",
          p -> p >= 0 && p <= 0.5,
          "from 0 to 0.5, as Stim needs");

  /** A Clifford program's bit is fixed or a fair coin, so this many equal shots settle which. */
  private static final int SHOTS = 64;

  private final Simulator simulator;

  @Activate
  public StimBackend(@Reference Simulator simulator) {
    this.simulator = simulator;
  }

  @Override
  public String name() {
    return "stim";
  }

  @Override
  public String description() {
    return "the physical circuit of a Clifford program, for Stim";
  }

  @Override
  public void write(Request request, Outputs outputs) throws IOException {
    Schedule schedule = request.compiled().schedule();
    Settings settings = request.provenance().settings();
    Design design = request.estimate().design();
    double errorRate = settings.get(ERROR_RATE);
    PhysicalRun.requireClifford(schedule.steps());
    schedule.routines().forEach(PhysicalRun::requireClifford);
    Writer out = outputs.open("circuit.stim");
    out.write(
        "# qweft-stim, version 1: "
            + design.storeCode()
            + ", written by qweft "
            + request.provenance().version()
            + "\n");
    StimCircuit circuit = new StimCircuit(out, errorRate);
    try {
      PhysicalRun run = new PhysicalRun(schedule, design, circuit);
      run.run();
      List<Expr> bits =
          schedule.outputs().stream().flatMap(output -> output.bits().stream()).toList();
      List<String> results =
          simulator.run(schedule, SHOTS, 0, settings).keySet().stream()
              .map(result -> new StringBuilder(result.replace(" ", "")).reverse().toString())
              .toList();
      for (int i = 0; i < bits.size(); i++) {
        int bit = i;
        if (results.stream().map(result -> result.charAt(bit)).distinct().count() == 1) {
          Parity parity = run.logic.test(bits.get(i));
          if (parity == null) {
            throw new LimitException(
                0,
                "in Stim each bit of the result must be a parity of measured bits, and bit "
                    + i
                    + " is not");
          }
          circuit.observable(i, parity);
        }
      }
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }
}
