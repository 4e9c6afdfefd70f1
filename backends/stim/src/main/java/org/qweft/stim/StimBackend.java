package org.qweft.stim;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.qweft.api.LimitException;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.estimate.Design;
import org.qweft.api.program.Expr;
import org.qweft.api.program.Output;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.schedule.Step;
import org.qweft.api.service.Backend;
import org.qweft.api.service.HardwareModel;
import org.qweft.api.service.MovePlanner;
import org.qweft.api.service.Simulator;
import org.qweft.gadgets.Parity;

/** The whole physical circuit of a program, with noise, detectors and observables. */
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

  /**
   * A Clifford program's bit is fixed or a fair coin, so this many shots more than there are bits
   * settle which parities are fixed.
   */
  private static final int SHOTS = 64;

  private static final Property<Integer> SEED =
      Property.count(
          "qweft.stim.seed",
          "0",
          0,
          "chooses the branches of a Stim circuit whose program takes magic states, or has gates that depend on outcomes");

  private final Simulator simulator;
  private final List<HardwareModel> hardware;

  @Activate
  public StimBackend(
      @Reference Simulator simulator,
      @Reference(cardinality = ReferenceCardinality.AT_LEAST_ONE) List<HardwareModel> hardware) {
    this.simulator = simulator;
    this.hardware = hardware;
  }

  @Override
  public String name() {
    return "stim";
  }

  @Override
  public String description() {
    return "the physical circuit of a Clifford program, or of one shot of any other, with stand-ins, for Stim";
  }

  @Override
  public List<Property<?>> properties() {
    return List.of(SEED);
  }

  @Override
  public Map<String, String> defaults() {
    return MovePlanner.DEFAULTS;
  }

  @Override
  public void write(Request request, Outputs outputs) throws IOException {
    Schedule schedule = request.compiled().schedule();
    Settings settings = request.provenance().settings();
    Design design = request.estimate().design();
    // Stim takes no rate above a half.
    settings.get(ERROR_RATE);
    String model = request.estimate().models().get("hardware");
    HardwareModel.Machine machine =
        hardware.stream()
            .filter(own -> own.name().equals(model))
            .findFirst()
            .orElseThrow(
                () ->
                    new LimitException(
                        0, "the hardware model " + model + " cannot give Stim its idle noise"))
            .machine(settings);
    PhysicalRun.firstMagic(schedule, Step.Rotate.class::isInstance)
        .ifPresent(
            step -> {
              throw new LimitException(
                  step.site().line(),
                  "Stim cannot run a rotation that is only priced: compile the program with qweft.synthesis.method=ross-selinger");
            });
    if (schedule.outputs().stream().anyMatch(output -> output.name().equals(Output.FAILED))) {
      throw new LimitException(
          0, "a shot of this program can fail, which a Stim circuit cannot show");
    }
    SizeForecast out = new SizeForecast(outputs.open("circuit.stim"), outputs::warn);
    out.write(
        "# qweft-stim, version 2: "
            + design.home().code().parameters()
            + ", written by qweft "
            + request.provenance().version()
            + "\n");
    StimCircuit circuit = new HandOffCircuit(out, machine);
    try {
      PhysicalMachine gadgets =
          PhysicalMachine.of(schedule, design, circuit, () -> request.timetable().apply(0));
      if (PhysicalRun.firstMagic(schedule, any -> true).isPresent()
          || ParityLogic.decidesGates(schedule)) {
        String meaning = StandInShot.MEANING.formatted(settings.get(SEED));
        out.write("# This is " + meaning + "\n");
        outputs.warn("the Stim circuit is " + meaning);
        StandInShot shot = new StandInShot(schedule, gadgets, settings.get(SEED));
        new PhysicalRun(schedule, gadgets, shot).run(out::reached);
        List<Parity> observables = shot.observables();
        IntStream.range(0, observables.size())
            .forEach(number -> circuit.observable(number, observables.get(number)));
        return;
      }
      CliffordShots run = new CliffordShots(gadgets);
      new PhysicalRun(schedule, gadgets, run).run(out::reached);
      List<Expr> bits =
          schedule.outputs().stream().flatMap(output -> output.bits().stream()).toList();
      List<String> results =
          simulator.run(schedule, SHOTS + bits.size(), 0, settings).keySet().stream()
              .map(result -> new StringBuilder(result.replace(" ", "")).reverse().toString())
              .toList();
      List<BitSet> definite = DefiniteParities.of(results, bits.size());
      int next = bits.size();
      for (BitSet members : definite) {
        Parity sum = Parity.ZERO;
        for (int bit : members.stream().toArray()) {
          Parity parity = run.logic.test(bits.get(bit));
          if (parity == null) {
            throw new LimitException(
                0,
                "in Stim each bit of the result must be a parity of measured bits, and bit "
                    + bit
                    + " is not");
          }
          sum = sum.plus(parity);
        }
        if (members.cardinality() > 1) {
          out.write("# observable " + next + " is the parity of the bits " + members + "\n");
        }
        circuit.observable(members.cardinality() == 1 ? members.nextSetBit(0) : next++, sum);
      }
      if (definite.isEmpty()) {
        outputs.warn(
            "no bit or parity of this program's result is definite, so the circuit has no observable");
      }
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }
}
