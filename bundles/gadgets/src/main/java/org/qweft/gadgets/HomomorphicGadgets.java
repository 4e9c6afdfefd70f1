package org.qweft.gadgets;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.qweft.api.code.BlockShape;
import org.qweft.api.code.Code;
import org.qweft.api.code.GppmShape;
import org.qweft.api.schedule.Hyperedges;
import org.qweft.api.service.GadgetModel;
import org.qweft.codes.ClassicalCode;
import org.qweft.codes.QuasiCyclic;

/** Sizes each ancilla and mask by building its classical codes. */
@Component
public final class HomomorphicGadgets implements GadgetModel {
  private final Map<Code, ClassicalCode> expanded = new ConcurrentHashMap<>();

  @Override
  public String name() {
    return "homomorphic";
  }

  @Override
  public List<BlockShape> gppm(Code code, GppmShape shape) {
    ClassicalCode base = classical(code);
    return GppmCodes.of(
            code.side(),
            base,
            Collections.nCopies(shape.blocks(), base),
            consecutive(shape.shared()),
            consecutive(shape.spanning()))
        .shapes();
  }

  @Override
  public List<BlockShape> codeSwitch(Code from, Code to) {
    int side = from.side();
    Hyperedges all = consecutive(Collections.nCopies(side, 1));
    Hyperedges pairs =
        new Hyperedges(IntStream.range(0, side).mapToObj(i -> List.of(i, side + i)).toList());
    List<ClassicalCode> both = List.of(classical(from), classical(to));
    List<BlockShape> shapes = new ArrayList<>();
    both.forEach(shared -> shapes.addAll(GppmCodes.of(side, shared, both, all, pairs).shapes()));
    shapes.add(new BlockShape(from.shape().vertical(), to.shape().horizontal()));
    return shapes;
  }

  private ClassicalCode classical(Code code) {
    return expanded.computeIfAbsent(
        code, key -> QuasiCyclic.parse(code.side(), code.exponents()).expand());
  }

  /** All information bits of a quasi-cyclic code look alike, so only the edges' sizes matter. */
  private static Hyperedges consecutive(List<Integer> sizes) {
    List<List<Integer>> edges = new ArrayList<>();
    int next = 0;
    for (int size : sizes) {
      edges.add(IntStream.range(next, next + size).boxed().toList());
      next += size;
    }
    return new Hyperedges(edges);
  }
}
