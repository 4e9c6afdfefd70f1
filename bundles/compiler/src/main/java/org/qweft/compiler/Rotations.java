package org.qweft.compiler;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.qweft.api.Property;
import org.qweft.api.program.Expr;
import org.qweft.compiler.synthesis.RossSelinger;

/**
 * Turns rotations into Clifford+T words where that is asked for. Each angle is synthesised once.
 */
final class Rotations {
  static final Property<String> METHOD =
      Property.choice(
          "qweft.synthesis.method",
          List.of("count", "ross-selinger"),
          "count prices a rotation by its T count; ross-selinger turns it into gates");

  private static final int MAX_CACHED = 100_000;

  private record Request(double angle, double accuracy) {}

  private final Map<Request, String> words = new ConcurrentHashMap<>();

  /**
   * The letters H, S and T, or nothing if the angle is known only at run time or the accuracy is
   * out of reach.
   */
  Optional<String> gates(Expr angle, double accuracy) {
    if (!(angle instanceof Expr.Constant constant) || accuracy < RossSelinger.FINEST) {
      return Optional.empty();
    }
    if (words.size() > MAX_CACHED) {
      words.clear();
    }
    return Optional.of(
        words.computeIfAbsent(
            new Request(constant.value().doubleValue(), accuracy),
            request -> RossSelinger.gates(request.angle(), request.accuracy())));
  }
}
