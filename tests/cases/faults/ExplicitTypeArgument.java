// Explicit type arguments decide the overload, and the plan drops them.
import java.util.*;
import java.util.stream.*;

public class ExplicitTypeArgument {
    static int count(List<String> lines) { int n = 0;
      for (String line : lines) { String[] parts = line.split(","); n += List.<String[]>of(parts).size(); }
      return n; }
    public static void main(String[] args) throws Exception { System.out.println(count(List.of("a,b,c", "d,e", "f,g,h,i"))); }
}
