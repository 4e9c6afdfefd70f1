package org.qweft.api.service;

import java.util.List;
import java.util.Optional;
import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.program.Algorithm;

/** Knows the files that name a built-in algorithm. Its {@link Importer} reads their programs. */
public interface AlgorithmLibrary extends Service {
  /** One parameter of one algorithm, with what it is if it is not given. */
  record Parameter(String algorithm, String parameter, String otherwise, String meaning) {}

  List<Parameter> parameters();

  /** Empty if the file is of another kind. */
  Optional<Algorithm> find(Source source, Settings settings);
}
