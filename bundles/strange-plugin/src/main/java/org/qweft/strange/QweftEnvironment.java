package org.qweft.strange;

import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.qweft.api.Source;
import org.qweft.api.estimate.Estimate;
import org.qweft.host.Qweft;
import org.qweft.host.Request;
import org.redfx.strange.Program;
import org.redfx.strange.QuantumExecutionEnvironment;
import org.redfx.strange.Result;

/** Estimates Strange programs, and runs them through their compiled schedules. It is immutable. */
public final class QweftEnvironment implements QuantumExecutionEnvironment {
  private final Qweft qweft;
  private final Map<String, String> properties;
  private final long shots;

  /** Works with this engine, which the caller closes. */
  public QweftEnvironment(Qweft qweft) {
    this(qweft, Map.of(), 1000);
  }

  private QweftEnvironment(Qweft qweft, Map<String, String> properties, long shots) {
    this.qweft = qweft;
    this.properties = properties;
    this.shots = shots;
  }

  /** The same with a property set. */
  public QweftEnvironment set(String key, String value) {
    Map<String, String> more = new HashMap<>(properties);
    more.put(key, value);
    return new QweftEnvironment(qweft, more, shots);
  }

  /** The same, with probabilities taken from so many runs. */
  public QweftEnvironment shots(long count) {
    return new QweftEnvironment(qweft, properties, count);
  }

  /** The program as OpenQASM 3, with every qubit measured at its end. */
  public static String toQasm(Program program) {
    return new QasmWriter().write(program);
  }

  /** What the program costs. */
  public Estimate estimate(Program program) {
    return request(program).estimate();
  }

  @Override
  public Result runProgram(Program program) {
    Result result =
        new SampledResult(
            program.getNumberQubits(),
            request(program).run(shots, new SplittableRandom().nextLong()));
    program.setResult(result);
    return result;
  }

  @Override
  public void runProgram(Program program, Consumer<Result> consumer) {
    new Thread(() -> consumer.accept(runProgram(program)), "qweft-strange").start();
  }

  private Request request(Program program) {
    return qweft.request(Source.of("<strange>", toQasm(program))).set(properties);
  }
}
