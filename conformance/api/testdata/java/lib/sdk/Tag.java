package sdk;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

@Retention(RetentionPolicy.RUNTIME)
public @interface Tag {
    String value();

    Level level() default Level.LOW;

    Class<?>[] types() default {};
}
