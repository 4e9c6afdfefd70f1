package org.qweft.host;

import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.program.Program;
import org.qweft.api.schedule.Basis;
import org.qweft.api.schedule.Schedule;
import org.qweft.api.service.Strategy;
import org.qweft.codes.BitMatrix;
import org.qweft.codes.ProductCode;
import org.qweft.codes.QuasiCyclic;

/** JMH's micro-benchmarks, through the real bundles. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
public class HotPaths {
  private final Source mixed = gates(10_000, "h q[%d];", "t q[%d];", "cx q[%d], q[%d];");
  private final Program layers = Harness.ENGINE.program(mixed, Settings.DEFAULTS);
  private final Program cnots =
      Harness.ENGINE.program(gates(10_000, "cx q[%d], q[%d];"), Settings.DEFAULTS);
  private final Strategy strategy =
      Harness.ENGINE.services().named(Strategy.class, "layered", "benchmark");
  private final BitMatrix checks =
      ProductCode.power(QuasiCyclic.parse(10, "1,-,2+9,9;4+9,6,-,4;-,0+1,9,5").expand(), 2)
          .checks(Basis.X);
  private final Schedule adder = Harness.compile("qreg a[16]; qreg b[16]; x a; qweft_add a, b;", 4);

  private static Source gates(int count, String... forms) {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("qreg q[256];");
    random
        .ints(count, 0, 256)
        .forEach(
            first ->
                text.append(
                    forms[random.nextInt(forms.length)].formatted(
                        first, (first + 1 + random.nextInt(255)) % 256)));
    return Source.of("benchmark", text.toString());
  }

  @Benchmark
  public Program parsing() {
    return Harness.ENGINE.program(mixed, Settings.DEFAULTS);
  }

  /**
   * On blocks of four cells few gates can share a GPPM, so this is mostly the sorting into layers.
   */
  @Benchmark
  public Schedule layering() {
    return strategy.compile(
        layers, new Strategy.Target(2, 0, 0, false, false, false), Settings.DEFAULTS);
  }

  @Benchmark
  public Schedule merging() {
    return strategy.compile(
        cnots, new Strategy.Target(16, 0, 0, false, false, false), Settings.DEFAULTS);
  }

  @Benchmark
  public BitMatrix elimination() {
    return checks.kernel();
  }

  @Benchmark
  public Map<String, Long> simulation() {
    return Harness.run(adder, 1);
  }

  @TearDown
  public void stop() {
    Harness.ENGINE.close();
  }
}
