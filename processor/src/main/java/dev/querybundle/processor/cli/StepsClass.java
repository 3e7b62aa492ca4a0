package dev.querybundle.processor.cli;

import dev.querybundle.Db;
import dev.querybundle.migration.DataStep;
import dev.querybundle.migration.Migrator;
import dev.querybundle.processor.model.JavaNames;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;

/** An instance of the user's class that implements the generated {@code Schema.Steps}. */
record StepsClass(Object instance) {
  static StepsClass load(String name) {
    try {
      Constructor<?> constructor = Class.forName(name).getDeclaredConstructor();
      constructor.setAccessible(true);
      return new StepsClass(constructor.newInstance());
    } catch (ClassNotFoundException | NoClassDefFoundError e) {
      throw Failure.usage(
          "the class of data steps needs " + e.getMessage() + ", which is not on the class path");
    } catch (InvocationTargetException | ExceptionInInitializerError e) {
      throw new Failure(ExitCode.FAILED, name + " could not be created: " + e.getCause());
    } catch (ReflectiveOperationException e) {
      throw Failure.usage(name + " must be a class with a constructor that takes no arguments");
    }
  }

  Migrator addTo(Migrator migrator, List<String> steps) {
    Migrator all = migrator;
    for (String step : steps) {
      all = all.step(step, codeOf(step));
    }
    return all;
  }

  private DataStep codeOf(String step) {
    String name = JavaNames.member(step);
    Method method;
    try {
      method = instance.getClass().getMethod(name, Db.class);
    } catch (NoSuchMethodException e) {
      throw Failure.usage(
          "%s has no public method %s(Db) for the step %s; have it implement Schema.Steps"
              .formatted(instance.getClass().getName(), name, step));
    }
    method.setAccessible(true);
    return db -> {
      try {
        method.invoke(instance, db);
      } catch (InvocationTargetException e) {
        throw e.getCause() instanceof Exception thrown ? thrown : e;
      }
    };
  }
}
