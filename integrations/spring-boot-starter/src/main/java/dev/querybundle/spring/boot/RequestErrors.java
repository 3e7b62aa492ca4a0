package dev.querybundle.spring.boot;

import dev.querybundle.ErrorCode;
import dev.querybundle.QueryException;
import dev.querybundle.json.ProblemDetails;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/** Answers a parameter that breaks its constraints as the client's fault, if no handler has. */
final class RequestErrors implements HandlerExceptionResolver {
  @Override
  public @Nullable ModelAndView resolveException(
      HttpServletRequest request,
      HttpServletResponse response,
      @Nullable Object handler,
      Exception thrown) {
    if (!(thrown instanceof QueryException failure)
        || failure.errorCode().category() != ErrorCode.Category.REQUEST
        || response.isCommitted()) {
      return null;
    }
    ProblemDetails problem = ProblemDetails.of(failure);
    response.resetBuffer();
    response.setStatus(problem.status());
    response.setContentType(ProblemDetails.MEDIA_TYPE);
    try {
      response.getOutputStream().write(problem.toJson().getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new ModelAndView();
  }
}
