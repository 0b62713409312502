typedef struct node { struct node *next; int value; } node;

static int sum(const node *list) {
    int total = 0;
    for (const node *at = list; at; at = at->next) {
        int node = at->value; // Hides the type, up to the brace.
        total += node * node;
    }
    node *unused;
    return total;
}
