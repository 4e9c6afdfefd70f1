package org.qweft.host.internal.engine;

import org.jspecify.annotations.Nullable;
import org.qweft.api.Source;
import org.qweft.api.program.Program;

/** What a request is about: a file's content, or a program that goes under that file's name. */
public record Input(Source source, @Nullable Program program) {}
