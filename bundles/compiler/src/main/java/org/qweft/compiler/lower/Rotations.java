package org.qweft.compiler.lower;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Memo;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.program.Expr;
import org.qweft.compiler.synthesis.RossSelinger;

/**
 * Turns rotations into Clifford+T words where that is asked for. Each angle is synthesised once.
 */
public final class Rotations {
  public static final Property<String> METHOD =
      Property.choice(
          "qweft.synthesis.method",
          List.of("count", "ross-selinger"),
          "count prices a rotation by its T count; ross-selinger turns it into gates");

  private static final int MAX_CACHED = 100_000;

  private record Request(double angle, double accuracy) {}

  private final Memo<Request, String> words = new Memo<>(MAX_CACHED);

  /**
   * The letters H, S and T, or nothing if the angle is known only at run time or the accuracy is
   * out of reach.
   */
  public Optional<String> gates(Expr angle, double accuracy) {
    if (!(angle instanceof Expr.Constant constant) || accuracy < RossSelinger.FINEST) {
      return Optional.empty();
    }

    return Optional.of(
        words.get(
            new Request(constant.value().doubleValue(), accuracy),
            request -> RossSelinger.gates(request.angle(), request.accuracy())));
  }

  /** What turns an angle into a word, or null where rotations are only priced. */
  public @Nullable Function<Expr, Optional<String>> synthesiser(
      Settings settings, double accuracy) {
    return settings.get(METHOD).equals("count") ? null : angle -> gates(angle, accuracy);
  }
}
