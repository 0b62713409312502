use grammar::grammar;

grammar! {
    pub struct Malformed;

    #[cfg] token A = "a";
    #[cfg()] token B = "b";
    #[cfg(unix, windows)] token C = "c";
    #[cfg(feature("json"))] token D = "d";
    #[cfg(not(unix, windows))] token E = "e";
    #[cfg(target_os = linux)] token F = "f";
    #[cfg_attr(unix)] token G = "g";

    pub all { A B C D E F G, #[cfg(false)] "still" [read] }
}

grammar! {
    pub struct TurnedOff;

    #[cfg(miri)] token NUM = r"[0-9]+";
    #[cfg(miri)] right NEG;

    pub expr { NUM, call, #[prec(NEG)] "-" expr }
    #[cfg(miri)] call { "f" }
}

grammar! {
    pub struct NothingLeft;

    pub expr { "x", extra }
    extra { #[cfg(miri)] "y" }
}

fn main() {}
