package org.qweft.compiler.optimise;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.qweft.api.program.Site;

/**
 * Finds GHZ states in the making: an H on a fresh qubit, and CNOTs from the state onto fresh
 * qubits. They are held back until something else touches a member.
 */
public final class GhzLadders {
  /** The root's cell comes first. Each later cell is the target of the link before it. */
  public record Ladder(List<Integer> cells, List<Link> links) {}

  /** One CNOT of a ladder. */
  public record Link(int control, int target, Site site) {}

  private final Map<Integer, Ladder> byCell = new LinkedHashMap<>();
  private final Consumer<Ladder> finished;

  public GhzLadders(Consumer<Ladder> finished) {
    this.finished = finished;
  }

  public void begin(int root) {
    byCell.put(root, new Ladder(new ArrayList<>(List.of(root)), new ArrayList<>()));
  }

  /** Adds a fresh target, if the control is part of a ladder. */
  public boolean extend(int control, int target, Site site) {
    Ladder ladder = byCell.get(control);
    if (ladder != null) {
      ladder.cells().add(target);
      ladder.links().add(new Link(control, target, site));
      byCell.put(target, ladder);
    }
    return ladder != null;
  }

  /** Hands over the ladder that the cell is part of, if any. */
  public void finish(int cell) {
    Ladder ladder = byCell.isEmpty() ? null : byCell.get(cell);
    if (ladder != null) {
      ladder.cells().forEach(byCell::remove);
      finished.accept(ladder);
    }
  }

  public void finishAll() {
    List.copyOf(byCell.keySet()).forEach(this::finish);
  }
}
