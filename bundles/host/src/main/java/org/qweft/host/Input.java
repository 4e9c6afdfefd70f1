package org.qweft.host;

import org.jspecify.annotations.Nullable;
import org.qweft.api.program.Program;
import org.qweft.api.Source;

/** What a request is about: a file's content, or a program that goes under that file's name. */
record Input(Source source, @Nullable Program program) {}
