import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** The rights of many users are united with EnumSet.addAll, which is one machine word's work. */
public class UnionOfEnumRights {
    enum Right {
        R0, R1, R2, R3, R4, R5, R6, R7, R8, R9, R10, R11, R12, R13, R14, R15, R16, R17, R18, R19,
        R20, R21, R22, R23, R24, R25, R26, R27, R28, R29, R30, R31, R32, R33, R34, R35, R36, R37, R38, R39,
        R40, R41, R42, R43, R44, R45, R46, R47, R48, R49, R50, R51, R52, R53, R54, R55, R56, R57, R58, R59
    }

    static void unite(List<EnumSet<Right>> roles, int users, Set<Right> all) {
        for (int user = 0; user < users; user++) { // @keep
            all.addAll(roles.get(user & 1));
        }
    }

    public static void main(String[] args) {
        Set<Right> all = EnumSet.noneOf(Right.class);
        unite(List.of(EnumSet.range(Right.R0, Right.R55), EnumSet.range(Right.R2, Right.R58)), 20_000_000, all);
        System.out.println(all.size());
    }
}
